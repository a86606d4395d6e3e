namespace Calibration.Metrology.Judging;

/// <summary>Rules on how pressures are taken and spread, which several procedures share.</summary>
internal static class Strokes
{
    /// <summary>
    /// Each cycle must hold each pressure once on each stroke. The first lapse of each sort is reported, with their
    /// number.
    /// </summary>
    public static IEnumerable<Remark> Problems(
        IEnumerable<(int Cycle, Direction Stroke, decimal Pressure)> taken,
        PressureUnit unit,
        string clause,
        string item
    )
    {
        var counts = taken.CountBy(reading => reading).ToDictionary();
        var twice = counts.Where(count => count.Value > 1).Select(count => count.Key).Order().ToList();
        if (twice is [var (cycle, stroke, pressure), ..])
        {
            yield return new("points.twice", clause, cycle, stroke, pressure, unit, twice.Count);
        }

        var cycles = counts.Keys.Select(reading => reading.Cycle).Distinct().Order().ToList();
        var pressures = counts.Keys.Select(reading => reading.Pressure).Distinct().Order().ToList();
        var lacking = 2L * cycles.Count * pressures.Count - counts.Count;
        if (lacking > 0)
        {
            var first = cycles
                .SelectMany(number =>
                    Enum.GetValues<Direction>()
                        .SelectMany(direction => pressures.Select(point => (number, direction, point)))
                )
                .First(reading => !counts.ContainsKey(reading));
            yield return new("points.lacking", clause, first.number, first.direction, first.point, unit, lacking)
            {
                Awaits = item,
            };
        }
    }

    /// <summary>The largest difference between the two strokes of a cycle at one pressure; null while no cycle has both.</summary>
    public static decimal? Hysteresis(IEnumerable<(int Cycle, Direction Stroke, decimal Value)> point) =>
        point
            .GroupBy(reading => reading.Cycle)
            .Where(cycle => cycle.DistinctBy(reading => reading.Stroke).Count() == 2)
            .Max(cycle => (decimal?)cycle.Max(reading => reading.Value) - cycle.Min(reading => reading.Value));

    /// <summary>
    /// Warns of a gap between neighbours, or to an end of the verified range, that is over twice the mean gap between
    /// neighbours.
    /// </summary>
    public static IEnumerable<Remark> Unevenness(
        IEnumerable<decimal> pressures,
        decimal lower,
        decimal upper,
        PressureUnit unit,
        string clause
    )
    {
        var points = pressures.Distinct().Order().ToList();
        return points.Count < 2
            ? []
            : points
                .Prepend(lower)
                .Zip(points.Append(upper))
                .Where(gap => (gap.Second - gap.First) * (points.Count - 1) > 2 * (points[^1] - points[0]))
                .Take(1)
                .Select(gap => new Remark("uneven_points", clause, gap.First, gap.Second, unit));
    }

    /// <summary>Evenly spaced pressures, both ends included.</summary>
    public static IReadOnlyList<decimal> Even(decimal first, decimal last, int count) =>
        [.. Enumerable.Range(0, count).Select(step => first + (last - first) * step / (count - 1))];

    /// <summary>Warns where a passed error is nearer to its limit than its own uncertainty.</summary>
    public static IEnumerable<Remark> NearLimit(
        IEnumerable<(decimal Pressure, decimal Margin, double ExpandedUncertainty)> points,
        PressureUnit unit,
        string clause
    ) =>
        points
            .Where(point => Rounding.ToDouble(point.Margin) < point.ExpandedUncertainty)
            .OrderBy(point => point.Margin)
            .Take(1)
            .Select(point => new Remark(
                "near_limit",
                clause,
                point.Pressure,
                unit,
                Rounding.ToDouble(point.Margin),
                point.ExpandedUncertainty
            ));
}
