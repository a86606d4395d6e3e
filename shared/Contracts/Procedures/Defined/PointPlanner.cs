using Calibration.Contracts.Definitions.Formulas;
using Calibration.Metrology;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Defined;

/// <summary>Proposes the pressures: a dial's numbered marks where the range has such, and otherwise even steps.</summary>
internal static class PointPlanner
{
    private const int UsualPoints = 5;

    // No pump reaches the barometer itself.
    private const decimal DeepestVacuum = 0.9m;

    /// <summary>Steps between marks, as multiples of a power of ten. Quarters are tried only if nothing else fits.</summary>
    private static readonly decimal[][] Steps =
    [
        [5, 4, 2, 1],
        [2.5m],
    ];

    public static List<decimal> Pressures(DefinedGauge gauge)
    {
        var (range, rules) = (gauge.Range, gauge.Definition.Points);
        var least = gauge.LeastPoints ?? UsualPoints;
        var deepest = -Rounding.Uncertainty(DeepestVacuum * BuiltInNames.Barometer(gauge.Run.Inputs));
        var reach = gauge.Value(rules.Reach);
        var isOutOfReach = range.Lower < deepest && deepest < range.Upper;
        var bottom = isOutOfReach ? deepest : range.Lower;
        if (isOutOfReach && reach < 0)
        {
            bottom = Math.Clamp(-Rounding.Uncertainty(reach.Value), range.Lower, range.Upper);
        }

        var points = Marks(range, bottom, least) ?? [.. Strokes.Even(bottom, range.Upper, least)];
        var decimals = Math.Clamp(4 - Rounding.Exponent(range.Span), 0, 20);
        var inner = points.Skip(1).SkipLast(1).Select(pressure => Math.Round(pressure, decimals));
        var asked = rules.Include.Select(pressure => gauge.Value(pressure)).OfType<decimal>();
        return [.. inner.Concat([bottom, range.Upper, .. asked]).Select(Rounding.Trimmed).Distinct().Order()];
    }

    /// <summary>The fewest marks that are enough, with the end that is furthest from zero among them.</summary>
    private static List<decimal>? Marks(PressureRange range, decimal bottom, int least)
    {
        var far = Math.Max(Math.Abs(range.Lower), Math.Abs(range.Upper));
        var decade = Rounding.ToDecimal(Math.Pow(10, Rounding.Exponent(range.Span)));
        return Steps
            .SelectMany(steps =>
                new[] { decade, decade / 10, decade / 100 }.SelectMany(scale => steps.Select(step => step * scale))
            )
            .Where(step => far % step == 0 && range.Span / step <= 2 * least + 2)
            .Select(step => MarksAt(step, bottom, range.Upper))
            .FirstOrDefault(marks => marks.Count >= least);
    }

    private static List<decimal> MarksAt(decimal step, decimal bottom, decimal top)
    {
        List<decimal> marks = [bottom];
        for (var mark = (Math.Floor(bottom / step) + 1) * step; mark < top; mark += step)
        {
            marks.Add(mark);
        }

        return [.. marks, top];
    }
}
