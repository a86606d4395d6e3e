using static System.FormattableString;

namespace Calibration.Bench.Simulators;

/// <summary>A balance whose pan swings for two seconds after its load changes.</summary>
public abstract class BalanceSimulator(SimulatedClock clock) : TextSimulator(clock, "\r\n")
{
    private const double CapacityGrams = 64_000;
    private readonly SimulatedClock clock = clock;
    private TimeSpan stillAt;
    private double grams;
    private double zeroGrams = 0.013;

    /// <summary>A line that it sends unasked before its next reply, as at power-on.</summary>
    public string? Unrequested { get; set; }

    /// <summary>True once the pan is still.</summary>
    protected bool Stable => clock.Elapsed >= stillAt;

    /// <summary>What it shows, in grams.</summary>
    protected double Shown => grams + zeroGrams + (Stable ? 0 : 0.7);

    /// <summary>True beyond its capacity.</summary>
    protected bool Overloaded => grams > CapacityGrams;

    /// <summary>Changes what lies on the pan.</summary>
    public void Load(double kilograms) =>
        (grams, stillAt) = (kilograms * 1000, clock.Elapsed + TimeSpan.FromSeconds(2));

    /// <summary>Takes the load for zero.</summary>
    protected void Zero() => zeroGrams = -grams;

    /// <inheritdoc/>
    protected override string? Answer(string line)
    {
        if (Reply(line) is not { } reply)
        {
            return null;
        }

        (reply, Unrequested) = (Unrequested is null ? reply : Unrequested + Terminator + reply, null);
        return reply;
    }

    /// <summary>The reply to a command, if it has one.</summary>
    protected abstract string? Reply(string command);
}

/// <summary>A Mettler Toledo balance.</summary>
public sealed class SicsSimulator(SimulatedClock clock) : BalanceSimulator(clock)
{
    /// <inheritdoc/>
    protected override string? Reply(string command)
    {
        if (command == "Z")
        {
            Zero();
        }

        return command switch
        {
            "I2" => "I2 A \"XPR64003 64000.000 g\"",
            "I4" or "@" => "I4 A \"SIM-SICS\"",
            "Z" => "Z A",
            "S" when !Stable => "S I",
            "S" or "SI" => InsteadOfReading
                ?? (Overloaded ? "S +" : Invariant($"S {(Stable ? 'S' : 'D')} {Shown, 10:0.0000} g")),
            _ => "ES",
        };
    }
}

/// <summary>A Sartorius balance, with lines of 22 characters, or of 16 if they have no <paramref name="identifier"/>.</summary>
public sealed class SbiSimulator(SimulatedClock clock, bool identifier = true) : BalanceSimulator(clock)
{
    /// <inheritdoc/>
    protected override string? Reply(string command)
    {
        if (command is "\eT" or "\eU" or "\eV")
        {
            Zero();
        }

        return command switch
        {
            "\ex1_" => "MSE64003S-SIM",
            "\ex2_" => "0000000001",
            "\eP" when Overloaded => (identifier ? "Stat  " : "") + "      High    ",
            "\eP" => InsteadOfReading
                ?? (identifier ? "N     " : "")
                    + Invariant($"{(Shown < 0 ? '-' : '+')}{Math.Abs(Shown), 9:0.000} {(Stable ? "g" : ""), -3}"),
            _ => null,
        };
    }
}
