using Calibration.Contracts.V1;
using Google.Protobuf;

namespace Calibration.Records.Forms;

/// <summary>Sets the two strokes of each pressure side by side, as the forms print them.</summary>
internal static class StrokePairs
{
    /// <summary>The pairs; null unless every cycle goes up through its pressures and down through the same, so that their order can be restored.</summary>
    public static List<(IMessage? Up, IMessage? Down)>? Of(List<IMessage> readings)
    {
        var pairs = new List<(IMessage?, IMessage?)>();
        for (var start = 0; start < readings.Count; )
        {
            var cycle = readings
                .Skip(start)
                .TakeWhile(reading => Equals(Get(reading, "cycle"), Get(readings[start], "cycle")))
                .ToList();
            if (start > 0 && Get(cycle[0], "cycle") is null)
            {
                return null;
            }

            for (var i = 0; 2 * i < cycle.Count; i++)
            {
                var (up, down) = (cycle[i], cycle[^(i + 1)]);
                if (
                    Get(up, "stroke") is not Stroke.Up
                    || Get(down, "stroke") is not Stroke.Down
                    || Get(up, "pressure")?.ToString() != Get(down, "pressure")?.ToString()
                )
                {
                    return null;
                }

                pairs.Add((up, down));
            }

            start += cycle.Count;
        }

        return pairs;
    }

    private static object? Get(IMessage reading, string name) =>
        reading.Descriptor.FindFieldByName(name) is var field && field.HasPresence && !field.Accessor.HasValue(reading)
            ? null
            : field.Accessor.GetValue(reading);
}
