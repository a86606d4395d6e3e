using Calibration.Bench.Runs;
using Calibration.Contracts.Benches;
using Calibration.Contracts.V1;

namespace Calibration.Bench.Series;

/// <summary>The points of one span, in the record's unit and in the order of their measurement.</summary>
/// <param name="Lower">The span's lower end.</param>
/// <param name="Upper">Its upper end.</param>
/// <param name="Points">Every point.</param>
/// <param name="Done">Those that have a reading.</param>
internal sealed record SpanPlan(
    decimal Lower,
    decimal Upper,
    IReadOnlyList<PointName> Points,
    IReadOnlySet<PointName> Done
)
{
    public decimal Width => Upper - Lower;

    public SeriesSpan With(params SeriesRow[] rows) =>
        new(Metrology.Rounding.ToDouble(Lower), Metrology.Rounding.ToDouble(Upper), rows);
}

/// <summary>The points of a series: those of the record's own rows, of the operator's choice, or of the procedure's plan.</summary>
internal static class SeriesPlan
{
    public static List<SpanPlan> Of(Job job, SeriesMethod method)
    {
        var own = RowsBySpan(method.SpansOf(job.Record, job.Options.AsFound));
        var planned = RowsBySpan(method.SpansOf(job.Plan(method.ClearRows).Skeleton, asFound: false));
        var plans = new List<SpanPlan>();
        foreach (var (lower, upper) in planned.Keys.Union(own.Keys))
        {
            var rows = own.GetValueOrDefault((lower, upper), []);
            var usual = planned.GetValueOrDefault((lower, upper), []).ConvertAll(row => row.Point);
            var chosen = job.Choice.Points?.Where(point => planned.Count == 1 || (point >= lower && point <= upper));
            var pressures = PointName.Values(chosen, rows, usual.Select(point => point.Value));
            var points = Points(pressures, job.Choice.Cycles, rows.ConvertAll(row => row.Point), usual);
            plans.Add(new(lower, upper, points, rows.Where(row => row.Read).Select(row => row.Point).ToHashSet()));
            Check(job, plans[^1]);
        }

        job.RequireMeasured(point => plans.Exists(plan => plan.Done.Contains(point)));
        return plans;
    }

    /// <summary>Whole cycles, but for a last falling stroke that the procedure leaves out, as in "up, down, up".</summary>
    private static List<PointName> Points(
        List<decimal> pressures,
        int? chosenCycles,
        List<PointName> own,
        List<PointName> planned
    )
    {
        var cycles = chosenCycles ?? own.Concat(planned).Select(point => point.Cycle).DefaultIfEmpty(1).Max();
        var endsRising =
            chosenCycles is null
            && planned.Exists(point => point.Cycle == cycles)
            && !own.Concat(planned).Any(IsLastFall);
        var points = Enumerable.Range(1, cycles).SelectMany(cycle => PointName.UpAndDown(pressures, cycle));
        return [.. points.Where(point => !(endsRising && IsLastFall(point)))];

        bool IsLastFall(PointName point) => point.Cycle == cycles && point.Stroke == Stroke.Down;
    }

    private static Dictionary<(decimal Lower, decimal Upper), List<(PointName Point, bool Read)>> RowsBySpan(
        IEnumerable<SeriesSpan> spans
    ) =>
        spans
            .GroupBy(span => (Numbers.Exact(span.Lower), Numbers.Exact(span.Upper)))
            .ToDictionary(
                same => same.Key,
                same => same.SelectMany(span => span.Rows).Select(row => (NameOf(row), row.IsRead)).ToList()
            );

    private static PointName NameOf(SeriesRow row) =>
        new(row.Stroke, Numbers.Exact(row.Pressure), Math.Clamp(row.Cycle, 1, 100));

    private static void Check(Job job, SpanPlan plan)
    {
        if (plan.Points.Count == 0 || plan.Width <= 0)
        {
            throw new BenchException(Fault.Setup, "series.no_points", plan.Lower, plan.Upper, job.Unit);
        }

        RangeGuard.Require(job, plan.Points, plan.Lower, plan.Upper, "word.instrument");
        RangeGuard.Require(job, plan.Points);
    }
}
