using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Google.Protobuf;

namespace Calibration.Records.Forms;

/// <summary>Sets the two strokes of each pressure side by side, as the forms print them.</summary>
internal static class StrokePairs
{
    /// <summary>
    /// The pairs; null unless every cycle goes up through its pressures, and down through the same or not at all, so
    /// that their order can be restored.
    /// </summary>
    public static List<(IMessage? Up, IMessage? Down)>? Of(List<IMessage> readings, SeriesFields series)
    {
        var pairs = new List<(IMessage?, IMessage?)>();
        for (var start = 0; start < readings.Count; )
        {
            var number = series.Cycle.ValueIn(readings[start]);
            var cycle = readings
                .Skip(start)
                .TakeWhile(reading => Equals(series.Cycle.ValueIn(reading), number))
                .ToList();
            var rising = cycle.TakeWhile(reading => series.Stroke.ValueIn(reading) is Stroke.Up).ToList();
            var falling = cycle.Skip(rising.Count).Reverse().ToList();
            var isPaired =
                falling.TrueForAll(reading => series.Stroke.ValueIn(reading) is Stroke.Down)
                && (falling.Count == 0 || rising.Select(Pressure).SequenceEqual(falling.Select(Pressure)));
            if (!isPaired || start > 0 && number is null)
            {
                return null;
            }

            pairs.AddRange(rising.Select((up, index) => ((IMessage?)up, falling.ElementAtOrDefault(index))));
            start += cycle.Count;
        }

        return pairs;

        // As text, since -0 equals 0.
        string? Pressure(IMessage reading) => series.Pressure.ValueIn(reading)?.ToString();
    }
}
