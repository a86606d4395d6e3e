namespace Calibration.Bench.CrossFloats;

/// <summary>How far each balance stands from the others. The fit is by medians, which one bad point cannot drag towards itself.</summary>
internal static class BalanceDeviations
{
    /// <summary>
    /// Each result's relative distance from the median or, where results grow with X, from the repeated-median line.
    /// Empty while too few tell.
    /// </summary>
    public static Dictionary<BalanceResult, double> Of(IReadOnlyList<BalanceResult> results)
    {
        var sloped = results.Any(result => result.X != results[0].X);
        if (results.Count < (sloped ? 4 : 3))
        {
            return [];
        }

        var slope = sloped ? Median(results.Select(MedianSlopeFrom)) : 0;
        var intercept = Median(results.Select(result => result.Value - (slope * result.X)));
        return results
            .Distinct()
            .ToDictionary(result => result, result => (result.Value / (intercept + (slope * result.X))) - 1);

        double MedianSlopeFrom(BalanceResult one) =>
            Median(
                results.Where(other => other.X != one.X).Select(other => (other.Value - one.Value) / (other.X - one.X))
            );
    }

    public static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return (sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2;
    }
}
