using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Evaluating.Bodies;
using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.V1;
using Calibration.Metrology.Judging;
using Calibration.Metrology.RedOilManometer;

namespace Calibration.Contracts.Procedures.RedOilManometer;

/// <summary>The calibration of a red-oil differential manometer, on a record's <c>redOil</c>.</summary>
internal sealed partial class RedOilProcedure()
    : ProcedureInfo("red-oil", Record.RedOilFieldNumber, Manometer.StandardClause)
{
    internal override Assessment? Assess(Part record)
    {
        var (heading, body) = (Headings.Read(record), record["redOil"]);
        var measured = body.Each("readings").Count > 0;
        var manometer = ReadManometer(record);
        var indications = body.Each("readings", reading =>
        {
            var (cycle, stroke, pressure) = (
                (int)reading.Need("cycle"),
                reading.NeedChoice<Direction>("stroke"),
                reading.Need("pressure")
            );
            return new Reading(
                cycle,
                stroke,
                pressure,
                reading.Number("actualPressure") ?? pressure,
                reading.Need("indication")
            );
        });
        var readings = new Readings(
            Checks.Inspection(body["zeroAdjuster"]),
            Checks.Inspection(body["tightness"]),
            measured && body.Each("segments").Count == 0
                ? body.Lack("segments", indications.Take(0).ToList())
                : indications,
            measured ? Headings.PressureStandard(record, manometer?.Range) : null
        );
        return record.HasBadValue || manometer is null ? null : ScaleCalibration.Assess(heading, manometer, readings);
    }

    internal override IEnumerable<Remark> StandardProblems(Part heading)
    {
        if (
            ReadManometer(heading) is not { } manometer
            || Headings.PressureStandard(heading, manometer.Range) is not { } standard
        )
        {
            return [];
        }

        IReadOnlyList<decimal> taken =
        [
            .. heading["redOil"]
                .Each("readings")
                .Select(reading => reading.Number("pressure"))
                .OfType<decimal>()
                .Distinct()
                .Order(),
        ];
        var pressures = taken.OrPlanned(manometer.Pressures());
        return manometer.Segments.Count > 0
            ? manometer.StandardProblems(standard, pressures)
            : standard.RangeProblems(pressures, manometer.Range.Unit, StandardClause);
    }

    internal override Outline? PlanWork(Part heading, Record skeleton)
    {
        if (ReadManometer(heading) is not { } manometer || heading.HasBadValue)
        {
            return null;
        }

        if (manometer.ScopeProblems() is { Count: > 0 } problems)
        {
            return Outline.OutOfScope(problems);
        }

        var pressures = manometer.Pressures();
        Skeletons.Fill((skeleton.RedOil ??= new()).Readings, pressures, 1, (cycle, stroke, pressure) => new()
            {
                Cycle = cycle,
                Stroke = stroke,
                Pressure = pressure,
            });
        var points = pressures.Select(pressure => new Figures
        {
            { "pressure", pressure },
            { "mpe", manometer.Segments.Count > 0 ? manometer.MpeAt(pressure) : null },
        });
        return new(manometer.Items, [.. points], Manometer.Room);
    }

    private static Manometer? ReadManometer(Part record) =>
        record.Complete(() =>
        {
            var starts = new HashSet<decimal>();
            var segments = record["redOil"]
                .Each("segments")
                .Select(segment =>
                {
                    segment.RefuseIf(segment.Number("from") is { } start && !starts.Add(start), "from", "repeated");
                    return (segment.Need("from"), segment.Need("division"));
                });
            return new Manometer(Headings.Range(record["instrument"]), [.. segments.Order()]);
        });
}
