using System.Globalization;

namespace Calibration.Portal.Controls;

/// <summary>A plot's axis: its ends, and the labelled ticks between them.</summary>
public sealed record Axis(string Label, double Min, double Max, IReadOnlyList<(double Value, string Text)> Ticks)
{
    /// <summary>An axis that holds every value with a little room, with about so many ticks at round numbers.</summary>
    public static Axis Over(string label, IEnumerable<double> values, int ticks = 5)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty(0).ToList();
        var (low, high) = (finite.Min(), finite.Max());
        var aroundOneValue = high == 0 ? 1 : Math.Abs(high) * 1e-5;
        var room = high - low > Math.Abs(high) * 1e-12 ? (high - low) * 0.08 : aroundOneValue;
        (low, high) = (low - room, high + room);
        var rough = (high - low) / ticks;
        var decade = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step =
            decade
            * (rough / decade) switch
            {
                < 1.5 => 1,
                < 3.5 => 2,
                < 7.5 => 5,
                _ => 10,
            };
        var format =
            "F" + Math.Clamp(-(int)Math.Floor(Math.Log10(step) + 1e-9), 0, 15).ToString(CultureInfo.InvariantCulture);
        var first = Math.Ceiling(low / step);
        var marks = Enumerable
            .Range(0, (int)(Math.Floor(high / step) - first) + 1)
            .Select(count => (first + count) * step);
        return new(
            label,
            low,
            high,
            [
                .. marks.Select(mark =>
                    (mark, (mark == 0 ? 0 : mark).ToString(format, CultureInfo.InvariantCulture).Replace('-', '−'))
                ),
            ]
        );
    }

    /// <summary>Where a value lies, from 0 at one end to 1 at the other.</summary>
    public double Share(double value) => (value - Min) / (Max - Min);
}
