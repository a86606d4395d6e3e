using static System.FormattableString;

namespace Calibration.Bench.Simulators;

/// <summary>A 34401A, which refuses to read until it is remote, or a 34465A. Both give 9.9E37 beyond 120 % of the range.</summary>
/// <param name="clock">The clock, which a reading moves on by its integration time.</param>
/// <param name="amperes">The current through it.</param>
/// <param name="volts">The voltage across it.</param>
/// <param name="is34401">True for the 34401A.</param>
public sealed class KeysightSimulator(
    SimulatedClock clock,
    Func<double> amperes,
    Func<double> volts,
    bool is34401 = false
) : TextSimulator(clock, is34401 ? "\r\n" : "\n")
{
    private readonly SimulatedClock clock = clock;
    private readonly Queue<string> errors = [];
    private bool remote;
    private bool current;
    private double range = 10;
    private double cycles = 10;

    /// <inheritdoc/>
    protected override string? Answer(string line)
    {
        switch (Split(line))
        {
            case ("*IDN?", _):
                return is34401
                    ? "HEWLETT-PACKARD,34401A,0,11-5-2"
                    : "Keysight Technologies,34465A,SIM-METER,A.02.14-02.40-02.14-00.49-03-01";
            case ("ROUT:TERM?", _):
                return "FRON";
            case ("SYST:ERR?", _):
                return errors.TryDequeue(out var error) ? error : "+0,\"No error\"";
            case ("READ?", _) when is34401 && !remote:
                errors.Enqueue("+550,\"Command not allowed in local\"");
                KeepWaiting();
                return null;
            case ("READ?", _):
                clock.Skip(TimeSpan.FromSeconds(cycles * 2 / 50));
                var value = current ? amperes() : volts();
                return InsteadOfReading
                    ?? Invariant(
                        $"{(Math.Abs(value) > 1.2 * range ? Math.CopySign(9.9E37, value) : value):+0.00000000E+00;-0.00000000E+00}"
                    );
            case (("SYST:REM" or "SYST:LOC") and var word, _) when is34401:
                remote = word == "SYST:REM";
                return null;
            case (("CONF:CURR:DC" or "CONF:VOLT:DC") and var word, var data):
                (current, range, cycles) = (word == "CONF:CURR:DC", Number(data), 10);
                return null;
            case ("CURR:DC:NPLC" or "VOLT:DC:NPLC", var data) when Number(data) is > 0 and <= 100:
                cycles = Number(data);
                return null;
            case var (word, _) when word == (is34401 ? "INP:IMP:AUTO" : "VOLT:DC:IMP:AUTO"):
                return null;
            default:
                errors.Enqueue("-113,\"Undefined header\"");
                return null;
        }
    }
}
