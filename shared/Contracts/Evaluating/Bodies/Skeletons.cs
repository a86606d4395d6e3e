using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Evaluating.Bodies;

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
        var cycle = values
            .Select(value => (Stroke.Up, value))
            .Concat(values.Reverse().Select(value => (Stroke.Down, value)))
            .ToList();
        foreach (var number in Enumerable.Range(1, points.Count == 0 ? cycles : 0))
        {
            cycle.ForEach(step => points.Add(create(number, step.Item1, Rounding.ToDouble(step.value))));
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
