using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Evaluating;

/// <summary>Writes a plan into a record. What the record has already is kept.</summary>
internal static class Skeletons
{
    /// <summary>Fills an empty list in the order of the work: up through the values and down again, in each cycle.</summary>
    public static void Fill<T>(
        IList<T> points,
        IReadOnlyList<decimal> values,
        int cycles,
        Func<int, Stroke, double, T> create
    )
    {
        if (points.Count > 0)
        {
            return;
        }

        var up = values.Select(value => (Stroke.Up, value));
        var down = values.Reverse().Select(value => (Stroke.Down, value));
        for (var cycle = 1; cycle <= cycles; cycle++)
        {
            foreach (var (stroke, value) in up.Concat(down))
            {
                points.Add(create(cycle, stroke, Rounding.ToDouble(value)));
            }
        }
    }

    /// <summary>The leak test's pressure, if that test is due.</summary>
    public static Leak? Leak(IEnumerable<Requirement> items) =>
        items.First(item => item.Id == "leak") is { Required: true, TestPressure: { } pressure }
            ? new() { TestPressure = Rounding.ToDouble(pressure) }
            : null;

    /// <summary>What a record has, or else what is planned.</summary>
    public static IReadOnlyList<T> OrPlanned<T>(this IReadOnlyList<T> recorded, IReadOnlyList<T> planned) =>
        recorded.Count > 0 ? recorded : planned;
}
