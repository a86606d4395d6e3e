using Calibration.Bench.Links;

namespace Calibration.Bench.Drivers;

/// <summary>A Mensor CPC4000, CPC6000 or CPC6050, in the Mensor command set.</summary>
public sealed class MensorController : IPressureController
{
    private readonly TextConversation talk;
    private readonly SilentSettings settings;
    private readonly string? channel;
    private string? unit;

    /// <summary>A controller on a wire; <paramref name="channel"/> is A or B, on one that has two.</summary>
    public MensorController(Wire wire, string? channel = null)
    {
        this.channel = channel;
        talk = new(
            wire,
            "\r\n",
            ("Id?", line => line.Count(letter => letter == ',') >= 3 && line.Has("MENSOR")),
            ("Ptype?", line => line.Has("GAUGE") || line.Has("ABSOLUTE"))
        )
        {
            FlagLength = 1,
        };
        settings = new(talk, () => Ask("Error?", (data, _) => data.Has("NO ERROR") ? null : data));
    }

    /// <inheritdoc/>
    public Identity Connect()
    {
        var line = talk.Greet().First;
        var identity = Reply.Identity(line[1..], line);
        if (channel is not null)
        {
            settings.Set($"Chan {channel}", OnChannel);
        }

        settings.Set("Outform 1");
        return identity;
    }

    /// <inheritdoc/>
    public ControllerState Prepare(ControlMode mode)
    {
        var kind = mode.Absolute ? "Absolute" : "Gauge";
        settings.Set($"Ptype {kind}", () => talk.Greet().Second.Has(kind));
        settings.Set(mode.Unit == "Pa" ? "Units 23" : "Units 22", () => ReadUnit().Is(mode.Unit));
        unit = mode.Unit;
        return new();
    }

    /// <inheritdoc/>
    public void Control(decimal pascals)
    {
        RequireChannel();
        settings.RequireUnit(unit, ReadUnit());
        var value = pascals / WireUnits.Pascals(unit)!.Value;
        settings.Set($"Setpt {Numbers.Print(value)}", () =>
            Math.Abs(Ask("Setpt?", Reply.Number) - value) <= Math.Abs(value) * 0.000_01m
        );

        // The query for the mode is not documented; a mode that was not taken shows as a pressure that does not come.
        settings.Set("Mode Control");
    }

    /// <summary>The pressure. A reply flagged E is a good reading with an error pending; the errors are kept with it.</summary>
    public Measured ReadPressure()
    {
        var (value, raw) = Ask("?", (data, raw) => (Reply.Number(data, raw), raw));
        var shown = ReadUnit();
        RequireChannel();
        return WireUnits.Pressure(
            value,
            shown,
            string.Join("; ", [raw, shown, .. raw[0] == 'E' ? settings.Drain() : []])
        );
    }

    /// <inheritdoc/>
    public bool IsStable() => Ask("Stable?", Reply.Flag);

    /// <inheritdoc/>
    public void Vent()
    {
        if (channel is not null)
        {
            talk.Tell($"Chan {channel}");
        }

        talk.Tell("Mode Vent");
    }

    /// <inheritdoc/>
    public void Release() => talk.Tell("Keylock No");

    private bool OnChannel() => channel is null || Ask("Chan?", (data, _) => data.Is(channel));

    private void RequireChannel()
    {
        if (!OnChannel())
        {
            throw new BenchException(Fault.Instrument, "setting.not_taken", talk.Address, $"Chan {channel}");
        }
    }

    private string ReadUnit() => Ask("Units?", (data, _) => data.Trim(' '));

    /// <summary>Exactly one character, the error flag, comes before the data.</summary>
    private T Ask<T>(string query, Func<string, string, T> read) => talk.Ask(query, line =>
        {
            if (line[0] is not (' ' or 'E'))
            {
                throw Reply.Garbled(line);
            }

            return read(line[1..], line);
        });
}
