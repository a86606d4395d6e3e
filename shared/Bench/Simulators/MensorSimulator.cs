using static System.FormattableString;

namespace Calibration.Bench.Simulators;

/// <summary>A CPC6050, which flags every reply with E until its error queue is drained.</summary>
public sealed class MensorSimulator(Manifold line, double fullScalePa) : ControllerSimulator(line, fullScalePa)
{
    /// <summary>True if it echoes each query, as a serial port may.</summary>
    public bool Echo { get; set; }

    /// <inheritdoc/>
    protected override string? Answer(string line)
    {
        var (word, data) = Split(line);
        var reply = (word, data.ToUpperInvariant()) switch
        {
            ("ID?" or "*IDN?", _) => "MENSOR, CPC6050,SIM-MENSOR,0.1.5",
            ("PTYPE?", _) => Absolute ? "ABSOLUTE" : "GAUGE",
            ("CHAN?", _) => "A",
            ("UNITS?", _) => Unit.ToUpperInvariant(),
            ("SETPT?", _) => Exponent(SetPoint),
            ("?" or "A?", _) => InsteadOfReading ?? Exponent(Pressure),
            ("STABLE?", _) => Line.Stable ? "YES" : "NO",
            ("ERROR?", _) => NextError() ?? "NO ERRORS",
            ("KEYLOCK", _) or ("OUTFORM", "1") or ("CHAN", "A") => null,
            ("PTYPE", "GAUGE" or "ABSOLUTE") => Silently(() => Absolute = data[0] is 'A' or 'a'),
            ("UNITS", "14" or "22" or "23") => Silently(() =>
                Unit = data switch
                {
                    "14" => "bar",
                    "22" => "kPa",
                    _ => "Pa",
                }
            ),
            ("SETPT", _) => TrySet(data) ? null : Refuse(word, "Value out of range", 10, "Value out of range"),
            ("MODE", "CONTROL") => Silently(StartControl),
            ("MODE", "MEASURE" or "STANDBY") => Silently(Line.Hold),
            ("MODE", "VENT") => Silently(Line.Vent),
            _ => Refuse(word, "Syntax error", 10, "Syntax error"),
        };
        return reply is null ? null : (Echo ? line + Terminator : "") + (Errors.Count > 0 ? "E" : " ") + reply;
    }

    private static string Exponent(double value) => Invariant($"{value:+0.00000E+00;-0.00000E+00}");
}
