using Calibration.Bench.Drivers;
using static System.FormattableString;

namespace Calibration.Bench.Simulators;

/// <summary>A ConST860, on which PRES:VENT does not vent.</summary>
public sealed class ConstSimulator(Manifold line, double fullScalePa) : ControllerSimulator(line, fullScalePa)
{
    private string mode = "MEASURE";

    /// <inheritdoc/>
    protected override string? Answer(string line) =>
        Split(line) switch
        {
            ("*IDN?", _) => "ADDITEL,,SIM-CONST,P25d&MPC V2.0.0.6",
            ("PRES:TYPE?", _) => Absolute ? "A,1" : "G,1",
            ("PRES:MOD:UNIT?", "1") => Unit,
            ("PRES:TARG:RANG?", _) => Invariant($"{LowestPa / Factor},{FullScalePa / Factor},{Unit}"),
            ("PRES:TARG?", _) => Invariant($"{SetPoint:0.00000},{Unit}"),
            ("PRES:MODE?", _) => mode,
            ("PRES?", _) => InsteadOfReading ?? Invariant($"{Pressure:0.0000},{Unit}"),
            ("PRES:STAB?", _) => Line.Stable ? "1" : "0",
            ("SYST:ERR?", _) => NextError() ?? "0,\"No error\"",
            ("PRES:VENT", _) => null,
            ("PRES:TYPE", ("A" or "G") and var kind) => Silently(() => Absolute = kind == "A"),
            ("PRES:MOD:UNIT", ['1', ',', .. var unit]) when WireUnits.Pascals(unit) is not null => Silently(() =>
                Unit = unit
            ),
            ("PRES:TARG", var data) => TrySet(data) ? null : Refuse("", "-222,\"Data out of range\""),
            ("PRES:MODE", "CONTROL") => Enter("CONTROL", StartControl),
            ("PRES:MODE", "MEASURE") => Enter("MEASURE", Line.Hold),
            ("PRES:MODE", "VENT") => Enter("VENT", Line.Vent),
            var (word, _) => Refuse(word, "-110,\"Command header error\""),
        };

    private string? Enter(string next, Action action)
    {
        mode = next;
        return Silently(action);
    }

    private string? Refuse(string word, string error) => Refuse(word, error, 20, "-350,\"Queue overflow\"");
}
