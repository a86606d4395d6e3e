using Calibration.Bench.Links;

namespace Calibration.Bench.Drivers;

/// <summary>A ConST860 or ConST870.</summary>
public sealed class ConstController : IPressureController
{
    private readonly TextConversation talk;
    private readonly SilentSettings settings;
    private string? unit;

    /// <summary>A controller on a wire.</summary>
    public ConstController(Wire wire)
    {
        talk = new(
            wire,
            "\r\n",
            ("*IDN?", line => char.IsAsciiLetter(line[0]) && line.Count(letter => letter == ',') >= 3),
            ("PRES:TYPE?", line => line is ['G' or 'A', ',', _])
        );
        settings = new(talk, () => talk.Ask("SYST:ERR?", Reply.Error));
    }

    /// <inheritdoc/>
    public Identity Connect()
    {
        var line = talk.Greet().First;
        return Reply.Identity(line, line);
    }

    /// <inheritdoc/>
    public ControllerState Prepare(ControlMode mode)
    {
        // A module that cannot be switched refuses even the kind that it has.
        var kind = mode.Absolute ? 'A' : 'G';
        if (talk.Greet().Second[0] != kind)
        {
            settings.Set($"PRES:TYPE {kind}", () => talk.Greet().Second[0] == kind);
        }

        settings.Set($"PRES:MOD:UNIT 1,{mode.Unit}", () => ReadUnit().Is(mode.Unit));
        unit = mode.Unit;
        return talk.Ask("PRES:TARG:RANG?", line =>
        {
            if (line.Split(',') is not [var lowest, var highest, var shown])
            {
                throw Reply.Garbled(line);
            }

            return new ControllerState(
                WireUnits.Pressure(Reply.Number(lowest, line), shown, line).Value,
                WireUnits.Pressure(Reply.Number(highest, line), shown, line).Value
            );
        });
    }

    /// <inheritdoc/>
    public void Control(decimal pascals)
    {
        settings.RequireUnit(unit, ReadUnit());
        var value = pascals / WireUnits.Pascals(unit)!.Value;
        settings.Set($"PRES:TARG {Numbers.Print(value)}", () =>
            talk.Ask("PRES:TARG?", Split) is var (shown, shownUnit)
            && shownUnit.Is(unit)
            && SilentSettings.Shows(shown, value)
        );
        settings.Set("PRES:MODE CONTROL", () => talk.Ask("PRES:MODE?", line => line.Is("CONTROL")));
    }

    /// <inheritdoc/>
    public Measured ReadPressure() => talk.Ask("PRES?", line =>
        {
            var (value, shown) = Split(line);
            return WireUnits.Pressure(value, shown, line);
        });

    /// <inheritdoc/>
    public bool IsStable() => talk.Ask("PRES:STAB?", line => Reply.Flag(line, line));

    /// <summary>Vents by the mode. PRES:VENT only stores a setting.</summary>
    public void Vent() => talk.Tell("PRES:MODE VENT");

    /// <summary>Does nothing: this controller's panel is never taken.</summary>
    public void Release() { }

    private static (decimal Value, string Unit) Split(string line)
    {
        if (line.Split(',') is not [var value, var shown])
        {
            throw Reply.Garbled(line);
        }

        return (Reply.Number(value, line), shown);
    }

    private string ReadUnit() => talk.Ask("PRES:MOD:UNIT? 1", line => line);
}
