using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Judging;
using Calibration.Metrology.Texts;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Procedures.Jjg159;

/// <summary>JJG 159-2008, on a record's <c>dualPiston</c>.</summary>
internal sealed partial class DualPistonProcedure()
    : ProcedureInfo("JJG 159-2008", Record.DualPistonFieldNumber, DualPistonGauge.StandardClause)
{
    public override Text Name => Glossary.Procedure(Id);

    internal override IReadOnlyList<string> Aliases => ["JJG 159"];

    internal override IReadOnlyList<string> InstrumentNames => ["双活塞式压力真空计", "双活塞", "dual-piston"];

    internal override Record Example => EmbeddedExample();

    internal override IReadOnlyList<string> NameplateFields => [];

    internal override FieldDescriptor? MandatoryField => null;

    internal override FieldDescriptor? PreviousField => null;

    internal override FieldDescriptor? OutputField => null;

    internal override IReadOnlyList<string> CertifiedValues => [PistonResultNames.Area];

    internal override Record WithPreviousResult(Record record, Evaluation earlier) => record.Clone();

    /// <summary>An MPE is a sum, so table 1's floor is added to its share of the reading. That is never below the table's value.</summary>
    public override Device? AsStandard(Record record, Evaluation result)
    {
        if (result.Verdict != Verdict.Pass || DualPistonReader.Gauge(new(record)) is not { } gauge)
        {
            return null;
        }

        var standard = record.Instrument.Clone();
        standard.Mpe = new()
        {
            PercentOfReading = standard.AccuracyClass,
            Absolute = Rounding.ToDouble(gauge.Class / 100 * gauge.Range.FromMpa(DualPistonGauge.MpeFloorMpa)),
        };
        standard.Piston = new()
        {
            A0Cm2 = result.Values[PistonResultNames.Area],
            AreaMpePercent = Rounding.ToDouble(Jjg159Tables.AreaPercent[gauge.Column]),
        };
        return standard;
    }

    internal override IEnumerable<string> AuxiliarySerials(Record record) => [];

    internal override int? LongestInterval(VerificationKind kind) => DualPistonGauge.MaxIntervalMonths(kind);

    /// <summary>
    /// Ruling: the regulation limits no change between verifications, so table 2's MPE of the area stands for that
    /// limit.
    /// </summary>
    internal override DriftWatch Watch(Device instrument, IReadOnlyDictionary<string, double> lastValues)
    {
        var column = Array.FindIndex(Jjg159Tables.Classes, known =>
            Rounding.ToDouble(known) == instrument.AccuracyClass
        );
        return new(
            PistonResultNames.Area,
            "cm²",
            column < 0 ? null : Jjg159Tables.AreaPercent[column],
            DriftLimitOn.Change
        );
    }

    /// <summary>The standard gives its area, and no pressure.</summary>
    internal override void CorrectPressures(Record record, Func<double, double> truePressure) { }

    /// <summary>No meter is used.</summary>
    internal override void CorrectOutputs(Record record, Func<double, double> trueValue) { }

    internal override Assessment? Assess(RecordPart<Record> record)
    {
        var heading = HeadingReader.Read(record);
        var kind = HeadingReader.Kind(record);
        var gauge = DualPistonReader.Gauge(record);
        var readings = DualPistonReader.Readings(record, gauge);
        return record.HasBadValue || kind is null || gauge is null
            ? null
            : DualPistonVerification.Assess(heading, kind.Value, gauge, readings);
    }

    internal override IEnumerable<Remark> StandardProblems(RecordPart<Record> heading)
    {
        var piston = heading.Part(r => r.Standard).Part(d => d.Piston);
        piston.Need(p => p.A0Cm2);
        var gauge = DualPistonReader.Gauge(heading);
        var mpe = piston.Complete<decimal?>(() => piston.Need(p => p.AreaMpePercent));
        return gauge is { Column: >= 0 } && mpe is not null
            ?
            [
                .. gauge.StandardProblems(mpe.Value),
                .. gauge.RangeProblems(DualPistonReader.StandardRange(heading.Part(r => r.Standard))),
            ]
            : [];
    }

    internal override WorkOutline? PlanWork(RecordPart<Record> heading, Record skeleton)
    {
        var kind = HeadingReader.Kind(heading);
        if (DualPistonReader.Gauge(heading) is not { } gauge || kind is null || heading.HasBadValue)
        {
            return null;
        }

        if (gauge.ScopeProblems() is { Count: > 0 } problems)
        {
            return WorkOutline.OutOfScope(problems);
        }

        var items = gauge.Items(kind.Value);
        var body = skeleton.DualPiston ??= new();
        body.Leak ??= Skeletons.Leak(items);
        var standardArea = heading.Part(r => r.Standard).Part(d => d.Piston).Number(p => p.A0Cm2);
        var ratioPoints = PlanRatioRun(gauge, body.KRun ??= new());
        var areaPoints = PlanAreaRun(gauge, standardArea, body.AreaRun ??= new());
        return new(items, [.. ratioPoints, .. areaPoints], DualPistonGauge.Room(gauge))
        {
            StartPressure = Rounding.Settable(gauge.Range.FromMpa(DualPistonGauge.StartMpa)),
        };
    }

    private static IEnumerable<NamedValues> PlanRatioRun(DualPistonGauge gauge, RatioRun run)
    {
        var loads = Jjg159Tables.SimpleLoadsKg[gauge.Column];
        Skeletons.Fill(run.Points, loads, 1, (_, stroke, load) => new() { Stroke = stroke, SimpleKg = load });
        return loads.Select(load => new NamedValues { { "simpleKg", load }, { "differentialKg", load / 2 } });
    }

    /// <summary>The loads on the standard are known only once it is chosen.</summary>
    private static IEnumerable<NamedValues> PlanAreaRun(DualPistonGauge gauge, decimal? standardAreaCm2, AreaRun run)
    {
        var steps = Enumerable.Range(1, gauge.Points).ToList();
        Skeletons.Fill(run.Points, steps.ConvertAll(step => LoadKg(step) ?? 0), 1, (_, stroke, load) =>
            standardAreaCm2 is null ? new() { Stroke = stroke } : new() { Stroke = stroke, StandardKg = load }
        );
        return steps.Select(step => new NamedValues
        {
            {
                "pressure",
                Rounding.Settable(gauge.Range.FromMpa(DualPistonGauge.StartMpa + step * DualPistonGauge.StepMpa))
            },
            { "standardKg", LoadKg(step) },
        });

        decimal? LoadKg(int step) =>
            standardAreaCm2 is { } area ? Rounding.ToSignificant(DualPistonGauge.StandardLoadKg(step, area), 3) : null;
    }
}
