using Calibration.Contracts.Definitions;
using Calibration.Contracts.Definitions.Formulas;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.V1;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Defined;

internal sealed partial class DefinedProcedure
{
    /// <summary>The strokes in all that a heading calls for; null while it does not tell.</summary>
    public int? Series(Record record) => With(new(record), gauge => gauge.Series);

    public int Preloads(Record record) => With(new(record), gauge => gauge.Preloads);

    /// <summary>The least step to which the instrument is read; null if the record does not tell.</summary>
    public decimal? Step(Record record) => With(new(record), gauge => gauge.Step);

    internal override Assessment? Assess(RecordPart<Record> record)
    {
        var heading = HeadingReader.Read(record);
        var body = record.Part(r => r.Indicator);
        var inspections = IndicatorReader.Inspections(body, definition);
        var isMeasured = body.Each(b => b.Readings).Count + body.Each(b => b.AsFound).Count > 0;
        return With(
            record,
            gauge => new IndicatorAssessment(gauge, heading).Assess(inspections),
            needsStandard: isMeasured
        );
    }

    internal override IEnumerable<Remark> StandardProblems(RecordPart<Record> heading)
    {
        return With(heading, Problems, needsStandard: true) ?? [];

        List<Remark> Problems(DefinedGauge gauge)
        {
            var taken = heading.Part(r => r.Indicator).Each(b => b.Readings).Select(row => row.Number(r => r.Pressure));
            var pressures = taken
                .OfType<decimal>()
                .Distinct()
                .Order()
                .ToList()
                .OrPlanned(PointPlanner.Pressures(gauge));
            return gauge.ScopeProblems().Count > 0 ? [] : [.. gauge.StandardProblems([.. pressures.Zip(pressures)])];
        }
    }

    /// <summary>A heading that names no sequence is planned in the first.</summary>
    internal override WorkOutline? PlanWork(RecordPart<Record> heading, Record skeleton)
    {
        var body = skeleton.Indicator ??= new();
        if (body.Sequence.Length == 0 && definition.Sequences is [var first, ..])
        {
            body.Sequence = first;
        }

        var outline = With(new(skeleton, "", heading.Log), gauge => Outline(gauge, body));
        return heading.HasBadValue ? null : outline;
    }

    private static WorkOutline Outline(DefinedGauge gauge, Indicator body)
    {
        if (gauge.ScopeProblems() is { Count: > 0 } problems)
        {
            return WorkOutline.OutOfScope(problems);
        }

        var pressures = PointPlanner.Pressures(gauge);
        var series = gauge.Series ?? 0;
        var cycles = (series + 1) / 2;
        if (body.Readings.Count == 0)
        {
            List<Indicator.Types.Reading> rows = [];
            Skeletons.Fill(rows, pressures, cycles, (cycle, stroke, pressure) => new()
                {
                    Cycle = cycle,
                    Stroke = stroke,
                    Pressure = pressure,
                });
            body.Readings.AddRange(rows.Take(series * pressures.Count));
        }

        var requirements = gauge.Requirements();
        var inspections = gauge.Definition.Items.Where(item => item.IsInspection).Select(item => item.Id);
        var due = requirements.Where(item => item.Required).Select(item => item.Id).Intersect(inspections);
        var measurements = gauge.Definition.Measurements.Select(measurement => measurement.Id);
        foreach (var id in due.Except([.. body.Checks.Select(check => check.Id)]))
        {
            body.Checks.Add(new Indicator.Types.Inspection { Id = id });
        }

        foreach (var id in measurements.Except([.. body.Measurements.Select(measurement => measurement.Id)]))
        {
            body.Measurements.Add(new Indicator.Types.Measurement { Id = id });
        }

        var mpe = gauge.Definition.PointValues.GetValueOrDefault(PointValueNames.Mpe, Formula.Dash);
        var points = pressures.Select(pressure => new NamedValues
        {
            { PointValueNames.Pressure, pressure },
            { PointValueNames.Mpe, mpe.IsMeasured ? null : gauge.Value(mpe, new(pressure)) },
        });
        return new(requirements, [.. points], gauge.Room()) { Cycles = Math.Max(1, cycles) };
    }

    /// <summary>Applies the definition to a record's instrument. A formula that cannot be worked out is a fault of the record.</summary>
    private T? With<T>(RecordPart<Record> record, Func<DefinedGauge, T> work, bool needsStandard = false)
    {
        try
        {
            return IndicatorReader.Gauge(record, definition, needsStandard) is { } gauge ? work(gauge) : default;
        }
        catch (FormulaException error)
        {
            record.At(r => r.Indicator).Refuse("defined.formula", error.Cause);
            return default;
        }
    }
}
