using System.Globalization;
using Calibration.Bench.Links;

namespace Calibration.Bench.Drivers;

/// <summary>An Additel ADT681 gauge or ADT672 calibrator, in the colon protocol.</summary>
public sealed class AdditelGauge : IPressureGauge
{
    /// <summary>The address that reaches any unit.</summary>
    public const int AnyUnit = 255;

    private readonly TextConversation talk;
    private readonly int address;

    /// <summary>A gauge on a wire.</summary>
    public AdditelGauge(Wire wire, int address = AnyUnit)
    {
        this.address = address;
        talk = new(
            wire,
            "\r\n",
            ($"{address}:R:OCODE:1", line => Fields(line) is [_, _, "OCODE", ..]),
            ($"{address}:R:OMODEL:1", IsModelReply)
        );
    }

    /// <summary>Asks who is there. The models refuse OMODEL with different numbers, which tells them apart.</summary>
    public Identity Connect()
    {
        var (serial, model) = talk.Greet();
        return new(
            "Additel",
            Fields(model) switch
            {
                [_, "F", _, var name, ..] => name,
                [.., "1019"] => "ADT681",
                [.., "1018"] => "ADT672",
                _ => "",
            },
            Fields(serial) is [_, "F", _, var number, ..] ? number : "",
            $"{serial}; {model}"
        );
    }

    /// <inheritdoc/>
    public Measured ReadPressure() => talk.Ask($"{address}:R:MRMD:1", line => Fields(line) switch
            {
                [var from, ..]
                    when !int.TryParse(from, NumberStyles.None, CultureInfo.InvariantCulture, out var unit)
                        || (address != AnyUnit && unit != address) => throw Reply.Garbled(line),
                [_, "F", "MRMD", var value, var unit] => WireUnits.Pressure(Reply.Number(value, line), unit, line),
                [_, "E", ..] => throw Reply.Refused(line),
                _ => throw Reply.Garbled(line),
            });

    private static bool IsModelReply(string line) =>
        Fields(line) is [_, "E" or "F", var command, _, ..] && command.StartsWith("OMODE", StringComparison.Ordinal);

    private static string[] Fields(string line) => line.Split(':', StringSplitOptions.TrimEntries);
}
