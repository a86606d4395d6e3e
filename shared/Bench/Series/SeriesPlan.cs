using Calibration.Bench.Runs;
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
);

/// <summary>The points of a series.</summary>
internal static class SeriesPlan
{
    public static List<SpanPlan> Of(Job job)
    {
        var (record, choice) = (job.Record, job.Choice);
        var skeleton = job.Plan().Skeleton;
        var (own, planned) = (Spans(record, job.Options.AsFound), Spans(skeleton, asFound: false));
        var plans = planned
            .Keys.Union(own.Keys)
            .Select(span =>
            {
                var (rows, usual) = (own.GetValueOrDefault(span, []), planned.GetValueOrDefault(span, []));
                var chosen = choice.Points?.Where(point =>
                    planned.Count == 1 || (point >= span.Lower && point <= span.Upper)
                );
                var pressures = PointName.Values(chosen, rows, usual.Select(row => row.Point.Value));
                var cycles = choice.Cycles ?? rows.Concat(usual).Select(row => row.Point.Cycle).DefaultIfEmpty(1).Max();
                return new SpanPlan(
                    span.Lower,
                    span.Upper,
                    [.. Enumerable.Range(1, cycles).SelectMany(cycle => PointName.UpAndDown(pressures, cycle))],
                    rows.Where(row => row.Read).Select(row => row.Point).ToHashSet()
                );
            })
            .ToList();

        plans.ForEach(plan => Check(job, plan));
        job.RequireMeasured(point => plans.Exists(plan => plan.Done.Contains(point)));
        return plans.Count > 0 ? plans : throw Job.Lacks("transmitter.spans");
    }

    private static Dictionary<(decimal Lower, decimal Upper), List<(PointName Point, bool Read)>> Spans(
        Record record,
        bool asFound
    ) =>
        record.Procedure == "red-oil"
            ? new()
            {
                [(Numbers.Exact(record.Instrument.Range.Lower), Numbers.Exact(record.Instrument.Range.Upper))] =
                [
                    .. (record.RedOil?.Readings ?? [])
                        .Where(row => row is { Superseded: "", HasPressure: true })
                        .Select(row => (Name(row.Cycle, row.Stroke, row.Pressure), row.HasIndication)),
                ],
            }
            : (record.Transmitter?.Spans ?? [])
                .GroupBy(span => (Numbers.Exact(span.Lower), Numbers.Exact(span.Upper)))
                .ToDictionary(
                    same => same.Key,
                    same =>
                        same.SelectMany(span => asFound ? span.AsFound : span.Readings)
                            .Where(row => row is { Superseded: "", HasPressure: true })
                            .Select(row =>
                                (Name(row.Cycle, row.Stroke, row.Pressure), row.HasOutput || row.HasVoltageV)
                            )
                            .ToList()
                );

    private static PointName Name(int cycle, Stroke stroke, double pressure) =>
        new(stroke, Numbers.Exact(pressure), Math.Clamp(cycle, 1, 100));

    private static void Check(Job job, SpanPlan plan)
    {
        if (plan.Points.Count == 0 || plan.Lower >= plan.Upper)
        {
            throw new BenchException(Fault.Setup, "series.no_points", plan.Lower, plan.Upper, job.Unit);
        }

        Ranges.Require(job, plan.Points, plan.Lower, plan.Upper, "word.instrument");
        Ranges.Require(job, plan.Points);
    }
}
