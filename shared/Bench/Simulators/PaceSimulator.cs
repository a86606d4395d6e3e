using Calibration.Bench.Drivers;
using static System.FormattableString;

namespace Calibration.Bench.Simulators;

/// <summary>
/// A PACE 5000 as its logs show it: expanded headers, an unquoted "No error", silence on unknown queries, and a latched
/// vent status.
/// </summary>
public sealed class PaceSimulator(Manifold line, double fullScalePa) : ControllerSimulator(line, fullScalePa)
{
    private string slewMode = "MAX";
    private double slew = 100;
    private int ventStatus;

    /// <summary>True if its own head correction is switched on.</summary>
    public bool CorrectsHead { get; set; }

    private string Range => Invariant($"\"{FullScalePa / 100_000:0.00####}bar{(Absolute ? 'a' : 'g')}\"");

    /// <inheritdoc/>
    protected override string? Answer(string line)
    {
        var (word, data) = Split(line);
        word = word.Replace(":LEV:IMM:AMPL", "", StringComparison.Ordinal);
        if (!word.EndsWith('?'))
        {
            return Obey(word, data);
        }

        var header = word[..^1];
        var reply = header switch
        {
            "*IDN" => "GE Druck,Pace5000 User Interface,SIM-PACE,02.00.07",
            ":INST:CAT:ALL" => $"{Range},\"BAROMETER\"",
            ":SOUR:PRES:RANG" => Range,
            ":UNIT:PRES" => Unit.ToUpperInvariant(),
            ":SOUR:PRES" => Fixed(SetPoint),
            ":SOUR:PRES:SLEW" => Fixed(slew),
            ":SOUR:PRES:SLEW:MODE" => slewMode,
            ":SOUR:PRES:VENT" => $"{ventStatus}",
            ":OUTP:STAT" => Line.Controlling ? "1" : "0",
            ":SENS:PRES" => InsteadOfReading ?? Fixed(Pressure),
            ":SENS:PRES:INL" => $"{Fixed(Pressure)}, {(Line.Stable ? 1 : 0)}",
            ":SENS:PRES:BAR" => Fixed(Manifold.AtmospherePa / Factor),
            ":SENS:PRES:CORR:HEAD:STAT" => CorrectsHead ? "1" : "0",
            ":SENS:PRES:CORR:OFFS:STAT" or ":SENS:PRES:FILT:LPAS:STAT" => "0",
            ":SYST:ERR" => NextError() ?? "0, No error",
            _ => null,
        };
        header = header switch
        {
            ":SOUR:PRES" => ":SOUR:PRES:LEV:IMM:AMPL",
            ":SOUR:PRES:VENT" => ":SOUR:PRES:LEV:IMM:AMPL:VENT",
            _ => header,
        };
        return reply is null ? Refuse(word, "-113,\"Undefined header\"") : $"{header} {reply}";
    }

    private static string Fixed(double value) => value == 0 ? "0.0" : Invariant($"{value:0.0000000}");

    private string? Obey(string word, string data) =>
        (word, data) switch
        {
            ("*CLS", _) => Silently(Errors.Clear),
            (":LOC" or ":SOUR:PRES:SLEW:OVER", _) => null,
            (":UNIT:PRES", _) => WireUnits.Pascals(data) is null
                ? Refuse(word, "-224,\"Illegal parameter value\"")
                : Silently(() => Unit = data),
            (":SOUR:PRES", _) => TrySet(data) ? null : Refuse(word, "-222,\"Data out of range\""),
            (":SOUR:PRES:SLEW", _) => Silently(() => slew = Number(data)),
            (":SOUR:PRES:SLEW:MODE", "LIN" or "MAX") => Silently(() => slewMode = data),
            (":OUTP:STAT", "1") => Silently(StartControl),
            (":OUTP:STAT", "0") => Silently(Line.Hold),
            (":SOUR:PRES:VENT", "1") => Silently(() =>
            {
                Line.Vent();
                ventStatus = 2;
            }),
            (":SOUR:PRES:VENT", "0") => Silently(() => ventStatus = ventStatus == 2 ? 3 : 0),
            _ => Refuse(word, "-113,\"Undefined header\""),
        };

    private string? Refuse(string word, string error) =>
        Refuse(word, error, 5, "-350,\"Queue overflow;Error queue overflow\"");
}
