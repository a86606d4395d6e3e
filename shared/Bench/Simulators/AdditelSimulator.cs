using static System.FormattableString;

namespace Calibration.Bench.Simulators;

/// <summary>An ADT681 at address 1. Its replies end with NUL, and bear its own address.</summary>
public sealed class AdditelSimulator(SimulatedClock clock, Func<double> pascals) : TextSimulator(clock, "\0")
{
    /// <inheritdoc/>
    protected override string? Answer(string line)
    {
        if (line.Split(':') is not ["1" or "001" or "255", var access, var command, ..])
        {
            KeepWaiting();
            return null;
        }

        return (access, command) switch
        {
            (not ("R" or "W"), _) => $"001:E:{command}:1020",
            (_, { Length: > 5 }) => $"001:E:{command}:1019",
            ("R", "MRMD") => InsteadOfReading ?? Invariant($"001:F:MRMD:{pascals() / 1000, 10:0.00000}:KPA"),
            ("R", "OCODE") => "001:F:OCODE:SIM-ADT",
            _ => $"001:E:{command}:1018",
        };
    }
}
