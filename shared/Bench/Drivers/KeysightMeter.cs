using Calibration.Bench.Links;

namespace Calibration.Bench.Drivers;

/// <summary>A Keysight (Agilent, HP) 34401A, 34461A or 34465A.</summary>
public sealed class KeysightMeter : IMeter
{
    private readonly TextConversation talk;
    private readonly SilentSettings settings;
    private readonly decimal cycles;
    private bool is34401;

    /// <summary>A meter on a wire, integrating over <paramref name="powerLineCycles"/>.</summary>
    public KeysightMeter(Wire wire, decimal powerLineCycles = 10)
    {
        cycles = powerLineCycles;
        talk = new(
            wire,
            "\n",
            ("*IDN?", line => line.Split(',') is [_, var model, _, _] && model.Has("344")),
            ("ROUT:TERM?", line => line is "FRON" or "REAR")
        );
        settings = new(talk, () => talk.Ask("SYST:ERR?", Reply.Error));
    }

    /// <inheritdoc/>
    public Identity Connect()
    {
        var (line, terminals) = talk.Greet();
        var identity = Reply.Identity(line, $"{line}; {terminals}");
        is34401 = identity.Model.Has("34401");
        return identity;
    }

    /// <summary>The current, on the 100 mA range: the 10 mA range ends at 12 mA.</summary>
    public Measured ReadCurrent() => Read("mA", 1000, "CONF:CURR:DC 0.1", $"CURR:DC:NPLC {Numbers.Print(cycles)}");

    /// <summary>The voltage, with the input above 10 GΩ where the range has that.</summary>
    public Measured ReadVoltage(decimal largest) =>
        Read(
            "V",
            1,
            largest switch
            {
                <= 1 => "CONF:VOLT:DC 1",
                <= 10 => "CONF:VOLT:DC 10",
                _ => "CONF:VOLT:DC 100",
            },
            $"VOLT:DC:NPLC {Numbers.Print(cycles)}",
            is34401 ? "INP:IMP:AUTO ON" : "VOLT:DC:IMP:AUTO ON"
        );

    /// <inheritdoc/>
    public void Release()
    {
        if (is34401)
        {
            talk.Tell("SYST:LOC");
        }
    }

    /// <summary>
    /// A reply names no unit, so the function is set for every reading, and a reading is never asked for twice without that:
    /// a meter that was switched off meanwhile would answer in volts.
    /// </summary>
    private Measured Read(string unit, decimal factor, params string[] commands)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                var interruptions = talk.Interruptions;
                if (is34401)
                {
                    talk.Tell("SYST:REM");
                }

                foreach (var command in commands)
                {
                    settings.Set(command);
                }

                // With autozero a reading takes twice its cycles of the 50 Hz mains.
                var reading = talk.Ask(
                    "READ?",
                    line => new Measured(Reply.Number(line, line) * factor, unit, line),
                    TimeSpan.FromSeconds((double)cycles * 2 / 50),
                    repeatable: false
                );
                settings.Check("READ?");
                if (talk.Interruptions != interruptions)
                {
                    throw new BenchException(Fault.Link, "link.damaged", talk.Address);
                }

                return reading;
            }
            catch (BenchException failure) when (failure.Fault is Fault.Link or Fault.Garbled && attempt < 3)
            {
                // Set the meter up again, and read again.
            }
        }
    }
}
