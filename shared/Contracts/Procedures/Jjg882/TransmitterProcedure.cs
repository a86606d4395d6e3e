using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Evaluating.Bodies;
using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Jjg882;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Jjg882;

/// <summary>JJG 882-2019, on a record's <c>transmitter</c>.</summary>
internal sealed partial class TransmitterProcedure(bool calibrates)
    : ProcedureInfo(
        calibrates ? "transmitter-calibration" : "JJG 882-2019",
        Record.TransmitterFieldNumber,
        Gauge.StandardClause
    )
{
    internal override bool UsesMeter => true;

    internal override int? LongestInterval(Kind kind) => calibrates ? null : Gauge.MaxIntervalMonths(kind);

    internal override Assessment? Assess(Part record)
    {
        var (heading, kind, gauge) = (
            Headings.Read(record),
            calibrates ? Kind.InService : Headings.Kind(record),
            Transmitters.Gauge(record, planning: false)
        );
        var readings = Transmitters.Readings(record, gauge);
        return record.HasBadValue || kind is null || gauge is null
            ? null
            : TransmitterVerification.Assess(heading, kind.Value, gauge, readings, calibrates);
    }

    /// <summary>At the record's own pressures once it has some, and before that at the planned ones.</summary>
    internal override IEnumerable<Remark> StandardProblems(Part heading)
    {
        if (Transmitters.Gauge(heading, planning: true) is not { } gauge || gauge.ScopeProblems().Count > 0)
        {
            return [];
        }

        var standards = Transmitters.Standards(heading, gauge.Range);
        var points = Spans(heading, gauge)
            .SelectMany(span =>
                span.Taken.OrPlanned(gauge.Pressures(span.Setting, standards.Pressure))
                    .Select(pressure => (span.Setting, pressure))
            );

        // Without the output's range a meter cannot be judged. The standard can: its share of the MPE is the same for any range.
        return (heading["transmitter"]["output"].IsPresent ? standards : standards with { Meter = null }).Problems(
            gauge,
            [.. points]
        );
    }

    internal override Outline? PlanWork(Part heading, Record skeleton)
    {
        if (
            (calibrates ? Kind.InService : Headings.Kind(heading), Transmitters.Gauge(heading, planning: true))
                is not
                ({ } kind, { } gauge)
            || heading.HasBadValue
        )
        {
            return null;
        }

        if (gauge.ScopeProblems() is { Count: > 0 } problems)
        {
            return Outline.OutOfScope(problems);
        }

        var (items, standard) = (gauge.Items(kind), Headings.PressureStandard(heading.Quietly(), gauge.Range));
        var body = skeleton.Transmitter ??= new();
        body.Output ??= new()
        {
            Lower = Rounding.ToDouble(gauge.Output.AtLower),
            Upper = Rounding.ToDouble(gauge.Output.AtUpper),
            Unit = gauge.Output.Unit,
        };
        body.Leak ??= Skeletons.Leak(items);
        var points = new List<Figures>();
        foreach (var (setting, _) in Spans(heading.Quietly(), gauge))
        {
            var (lower, upper, pressures) = (
                Rounding.ToDouble(setting.Lower),
                Rounding.ToDouble(setting.Upper),
                gauge.Pressures(setting, standard)
            );
            var span = body.Spans.FirstOrDefault(known => known.Lower == lower && known.Upper == upper);
            if (span is null)
            {
                body.Spans.Add(span = new() { Lower = lower, Upper = upper });
            }

            Skeletons.Fill(span.Readings, pressures, gauge.LeastCycles, (cycle, stroke, pressure) => new()
                {
                    Cycle = cycle,
                    Stroke = stroke,
                    Pressure = pressure,
                });
            points.AddRange(
                pressures.Select(pressure => new Figures
                {
                    { "span", body.Spans.IndexOf(span) + 1m },
                    { "pressure", pressure },
                    { "idealOutput", gauge.Output.Ideal(setting, pressure) },
                    { "mpe", gauge.Mpe },
                })
            );
        }

        return new(items, points, gauge.Room) { Cycles = gauge.LeastCycles };
    }

    /// <summary>The heading's spans with the pressures that they hold already, or else the spans that are prescribed.</summary>
    private static IReadOnlyList<SpanPoints> Spans(Part heading, Gauge gauge) =>
        heading["transmitter"]
            .Each("spans", span => new SpanPoints(
                Transmitters.Setting(span),
                [.. span.Each("readings").Select(reading => reading.Number("pressure")).OfType<decimal>().Distinct()]
            ))
            .OrPlanned([
                .. gauge
                    .Settings(heading.Choice<Kind>("kind") ?? Kind.Subsequent)
                    .Select(setting => new SpanPoints(setting, [])),
            ]);

    private sealed record SpanPoints(Setting Setting, IReadOnlyList<decimal> Taken);
}
