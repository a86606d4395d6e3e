using Calibration.Bench.Links;

namespace Calibration.Bench.Drivers;

/// <summary>A Mettler Toledo balance that speaks MT-SICS.</summary>
public sealed class SicsBalance(Wire wire) : IBalance
{
    private readonly TextConversation talk = new(
        wire,
        "\r\n",
        ("I4", line => Words(line) is ["I4", _, ..]),
        ("I2", line => Words(line) is ["I2", _, ..])
    );

    /// <inheritdoc/>
    public Identity Connect()
    {
        var (serial, model) = talk.Greet();
        return new("Mettler Toledo", Data(model).Split(' ')[0], Data(serial), $"{model}; {serial}");

        static string Data(string line) =>
            Words(line) is [_, "A", .. var words] ? string.Join(' ', words).Trim('"', ' ') : "";
    }

    /// <summary>Asks for the value at once, since S can block for tens of seconds.</summary>
    public Measured? ReadMass() => talk.Ask("SI", line => Words(line) switch
            {
                ["S", "S", var value, var unit] => WireUnits.Mass(Reply.Number(value, line), unit, line),
                ["S", "D", _, _] or ["S", "I"] => null,
                ["S", "+" or "-"] => throw Reply.NotAReading(line),
                ["EL"] or ["S", "L"] => throw Reply.Refused(line),

                // ES and ET say that the command arrived damaged, so it is sent again.
                _ => throw Reply.Garbled(line),
            });

    /// <inheritdoc/>
    public void Zero() =>
        talk.Ask(
            "Z",
            line =>
                Words(line) switch
                {
                    ["Z", "A"] => true,
                    ["Z", _] => throw Reply.Refused(line),
                    _ => throw Reply.Garbled(line),
                },
            TimeSpan.FromSeconds(30),
            repeatable: false
        );

    private static string[] Words(string line) => line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
