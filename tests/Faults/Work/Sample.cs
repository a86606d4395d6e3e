using Calibration.Records;

namespace Calibration.Faults.Work;

/// <summary>The example of a transmitter, taken apart.</summary>
internal static class Sample
{
    private static readonly Record Whole = RecordFile.Read(Checkout.PathOf("examples", "records", "transmitter.json"));

    public static IReadOnlyList<Transmitter.Types.Reading> Points => Whole.Transmitter.Spans[0].Readings;

    /// <summary>The record of a new instrument, without its points.</summary>
    public static Record Heading(string serial)
    {
        var record = Whole.Clone();
        record.Instrument.Serial = serial;
        record.Transmitter.Spans[0].Readings.Clear();
        return record;
    }

    /// <summary>The points, with a room temperature after every third. Temperatures have no key, so only its request id tells a repeat from a new one.</summary>
    public static List<Record> Readings() =>
        [
            .. Points
                .Chunk(3)
                .SelectMany((points, index) => points.Select(point => Point(point, 0)).Append(Temperature(index))),
        ];

    public static Record Temperature(int index) =>
        new() { Environment = new() { TemperaturesC = { (20_100 + index) / 1000.0 } } };

    public static Record Point(Transmitter.Types.Reading point, int microamperesMore)
    {
        var span = Whole.Transmitter.Spans[0];
        var measured = new Transmitter.Types.Reading(point)
        {
            Output = (Math.Round(point.Output * 1000) + microamperesMore) / 1000,
        };
        return new()
        {
            Transmitter = new()
            {
                Spans =
                {
                    new Transmitter.Types.Span
                    {
                        Lower = span.Lower,
                        Upper = span.Upper,
                        Readings = { measured },
                    },
                },
            },
        };
    }
}
