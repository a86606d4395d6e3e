using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Evaluating.Bodies;
using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Jjg159;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Jjg159;

/// <summary>JJG 159-2008, on a record's <c>dualPiston</c>.</summary>
internal sealed partial class DualPistonProcedure()
    : ProcedureInfo("JJG 159-2008", Record.DualPistonFieldNumber, Gauge.StandardClause)
{
    /// <summary>An MPE is a sum, so table 1's floor is added to its share of the reading. That is never below the table's value.</summary>
    public override Device? AsStandard(Record record, Evaluation result)
    {
        if (result.Verdict != Verdict.Pass || ReadGauge(Part.Root(record)) is not { } gauge)
        {
            return null;
        }

        var standard = record.Instrument.Clone();
        standard.Mpe = new()
        {
            PercentOfReading = standard.AccuracyClass,
            Absolute = Rounding.ToDouble(gauge.Class / 100 * gauge.Range.FromMpa(Gauge.MpeFloorMpa)),
        };
        standard.Piston = new()
        {
            A0Cm2 = result.Values["areaCm2"],
            AreaMpePercent = Rounding.ToDouble(Tables.AreaPercent[gauge.Column]),
        };
        return standard;
    }

    public override DriftRule Drift(Device instrument) => new("areaCm2", null);

    internal override int? LongestInterval(Kind kind) => Gauge.MaxIntervalMonths(kind);

    internal override Assessment? Assess(Part record)
    {
        var (heading, kind, gauge, body) = (
            Headings.Read(record),
            Headings.Kind(record),
            ReadGauge(record),
            record["dualPiston"]
        );
        var (areaRun, piston) = (ReadRun(body["areaRun"], "standardKg", "testKg"), record["standard"]["piston"]);
        var readings = new Readings(
            PistonParts.Gauge(record, body, gauge?.Range, areaIsMeasured: areaRun is not null, hasMainWeights: false),
            PistonParts.Motion(body["simple"]),
            PistonParts.Motion(body["differential"]),
            ReadRun(body["kRun"], "simpleKg", "differentialKg"),
            areaRun is null
                ? null
                : record.Complete(() => new StandardRun(areaRun, piston.Need("a0Cm2"), piston.Need("areaMpePercent")))
        );
        return record.HasBadValue || kind is null || gauge is null
            ? null
            : GaugeVerification.Assess(heading, kind.Value, gauge, readings);
    }

    internal override IEnumerable<Remark> StandardProblems(Part heading)
    {
        var piston = heading["standard"]["piston"];
        piston.Need("a0Cm2");
        return
            (ReadGauge(heading), piston.Complete<decimal?>(() => piston.Need("areaMpePercent")))
                is ({ Column: >= 0 } gauge, { } mpe)
            ? gauge.StandardProblems(mpe)
            : [];
    }

    internal override Outline? PlanWork(Part heading, Record skeleton)
    {
        if ((Headings.Kind(heading), ReadGauge(heading)) is not ({ } kind, { } gauge) || heading.HasBadValue)
        {
            return null;
        }

        if (gauge.ScopeProblems() is { Count: > 0 } problems)
        {
            return Outline.OutOfScope(problems);
        }

        var (items, simpleLoads, standardArea) = (
            gauge.Items(kind),
            Tables.SimpleLoadsKg[gauge.Column],
            heading["standard"]["piston"].Number("a0Cm2")
        );
        var steps = Enumerable
            .Range(1, gauge.Points)
            .Select(step =>
                (
                    Pressure: gauge.Range.FromMpa(Gauge.StartMpa + step * Gauge.StepMpa),
                    LoadKg: standardArea is { } area
                        ? Rounding.ToSignificant(Gauge.StandardLoadKg(step, area), 3)
                        : (decimal?)null
                )
            )
            .ToList();

        var body = skeleton.DualPiston ??= new();
        body.Leak ??= Skeletons.Leak(items);
        Skeletons.Fill((body.KRun ??= new()).Points, simpleLoads, 1, (_, stroke, load) =>
            new() { Stroke = stroke, SimpleKg = load }
        );
        Skeletons.Fill(
            (body.AreaRun ??= new()).Points,
            [.. steps.Select(step => step.LoadKg ?? 0)],
            1,
            (_, stroke, load) =>
                standardArea is null ? new() { Stroke = stroke } : new() { Stroke = stroke, StandardKg = load }
        );

        var ratioPoints = simpleLoads.Select(load => new Figures
        {
            { "simpleKg", load },
            { "differentialKg", load / 2 },
        });
        var areaPoints = steps.Select(step => new Figures
        {
            { "pressure", step.Pressure },
            { "standardKg", step.LoadKg },
        });
        return new(items, [.. ratioPoints, .. areaPoints], Gauge.Room(gauge))
        {
            StartPressure = gauge.Range.FromMpa(Gauge.StartMpa),
        };
    }

    private static Gauge? ReadGauge(Part record) =>
        record.Complete(() =>
            new Gauge(record["instrument"].Need("accuracyClass"), Headings.Range(record["instrument"]))
        );

    private static Run? ReadRun(Part run, string given, string balancing) =>
        run.Each("points").Count == 0
            ? null
            : new(
                run.Each("points", point => new LoadPair(
                    point.NeedChoice<Direction>("stroke"),
                    point.Need(given),
                    point.Need(balancing)
                )),
                run["recheck"].Number("trimMg")
            );
}
