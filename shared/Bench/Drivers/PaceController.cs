using System.Text.RegularExpressions;
using Calibration.Bench.Links;

namespace Calibration.Bench.Drivers;

/// <summary>A Druck PACE 5000 or 6000.</summary>
public sealed partial class PaceController : IPressureController
{
    private readonly TextConversation talk;
    private readonly SilentSettings settings;
    private readonly string module;
    private string? unit;

    /// <summary>A controller on a wire. A PACE 6000 has modules 1 and 2.</summary>
    public PaceController(Wire wire, int module = 1)
    {
        this.module = module == 1 ? "" : $"{module}";
        talk = new(
            wire,
            "\n",
            ("*IDN?", line => line.StartsWith("*IDN ", StringComparison.Ordinal)),
            (":INST:CAT:ALL?", line => line.StartsWith(":INST:CAT", StringComparison.Ordinal))
        )
        {
            MayEcho = false,
        };
        settings = new(talk, () => Ask(":SYST:ERR", (data, _) => Reply.Error(data)));
    }

    /// <inheritdoc/>
    public Identity Connect()
    {
        var line = talk.Greet().First;
        return Reply.Identity(line["*IDN ".Length..], line);
    }

    /// <inheritdoc/>
    public ControllerState Prepare(ControlMode mode)
    {
        var (fullScale, absolute, range) = Ask($":SOUR{module}:PRES:RANG", (data, raw) =>
        {
            if (RangeName().Match(data) is not { Success: true } name)
            {
                throw Reply.Garbled(raw);
            }

            return (
                WireUnits.Pressure(Reply.Number(name.Groups[1].Value, raw), name.Groups[2].Value, raw).Value,
                name.Groups[3].Value == "a",
                data
            );
        });
        if (absolute != mode.Absolute)
        {
            throw new BenchException(
                Fault.Setup,
                "setting.pace_range",
                range,
                BenchTexts.Get(mode.Absolute ? "word.absolute" : "word.gauge")
            );
        }

        settings.Set($":UNIT{module}:PRES {mode.Unit.ToUpperInvariant()}", () => ReadUnit().Is(mode.Unit));
        unit = mode.Unit;
        var slew = mode.SpanPa / 20 / WireUnits.Pascals(unit)!.Value;
        settings.Set($":SOUR{module}:PRES:SLEW:MODE LIN", () =>
            Ask($":SOUR{module}:PRES:SLEW:MODE", (data, _) => data.Is("LIN"))
        );
        settings.Set($":SOUR{module}:PRES:SLEW {Numbers.Print(slew)}", () =>
            SilentSettings.Shows(Ask($":SOUR{module}:PRES:SLEW", Reply.Number), slew)
        );
        settings.Set($":SOUR{module}:PRES:SLEW:OVER 0");

        // With no barometer fitted it reads 0.
        var barometer = Ask($":SENS{module}:PRES:BAR", Reply.Number) * WireUnits.Pascals(unit);
        var (head, offset, filter) = (State("CORR:HEAD"), State("CORR:OFFS"), State("FILT:LPAS"));
        return new(
            absolute ? 0 : null,
            fullScale,
            barometer > 0 ? barometer : null,
            head.On,
            $"{head.Raw}; {offset.Raw}; {filter.Raw}"
        );

        (bool On, string Raw) State(string node) =>
            Ask($":SENS{module}:PRES:{node}:STAT", (data, raw) => (Reply.Flag(data, raw), raw));
    }

    /// <inheritdoc/>
    public void Control(decimal pascals)
    {
        settings.RequireUnit(unit, ReadUnit());
        var value = pascals / WireUnits.Pascals(unit)!.Value;
        settings.Set($":SOUR{module}:PRES {Numbers.Print(value)}", () =>
            SilentSettings.Shows(Ask($":SOUR{module}:PRES", Reply.Number), value)
        );
        settings.Set($":OUTP{module}:STAT 1", () => Ask($":OUTP{module}:STAT", Reply.Flag));
    }

    /// <inheritdoc/>
    public Measured ReadPressure()
    {
        var (value, raw) = Ask($":SENS{module}:PRES", (data, raw) => (Reply.Number(data, raw), raw));
        var shown = ReadUnit();
        return WireUnits.Pressure(value, shown, $"{raw}; {shown}");
    }

    /// <inheritdoc/>
    public bool IsStable() => Ask($":SENS{module}:PRES:INL", (data, raw) =>
        {
            if (data.Split(',') is not [_, var flag])
            {
                throw Reply.Garbled(raw);
            }

            return Reply.Flag(flag, raw);
        });

    /// <summary>Vents. The vent status is never read: "finished" stays latched under pressure.</summary>
    public void Vent()
    {
        talk.Tell($":OUTP{module}:STAT 0");
        talk.Tell($":SOUR{module}:PRES:LEV:IMM:AMPL:VENT 1");
    }

    /// <inheritdoc/>
    public void Release() => talk.Tell(":LOC");

    private string ReadUnit() => Ask($":UNIT{module}:PRES", (data, _) => data);

    /// <summary>A reply repeats the header, with the optional nodes filled in.</summary>
    private T Ask<T>(string header, Func<string, string, T> read) => talk.Ask(header + "?", line =>
        {
            if (
                line.Split(' ', 2) is not [var echoed, var data]
                || !(echoed == header || echoed == header + ":LEV:IMM:AMPL")
            )
            {
                throw Reply.Garbled(line);
            }

            return read(data, line);
        });

    [GeneratedRegex("^\"([0-9.]+) ?([A-Za-z]+)([agd])\"$")]
    private static partial Regex RangeName();
}
