using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Judging;
using Calibration.Metrology.Texts;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Procedures.Jjg59;

/// <summary>JJG 59-2022, on a record's <c>pistonGauge</c>.</summary>
internal sealed partial class PistonGaugeProcedure()
    : ProcedureInfo("JJG 59-2022", Record.PistonGaugeFieldNumber, StandardGauge.Clause)
{
    public override Text Name => Glossary.Procedure(Id);

    internal override IReadOnlyList<string> Aliases => ["JJG 59", "活塞式压力计"];

    internal override IReadOnlyList<string> InstrumentNames =>
        [
            "活塞式压力计",
            "活塞压力计",
            "piston gauge",
            "deadweight tester",
            "pressure balance",
            "-双活塞",
            "-dual",
            "-气体",
            "-gas",
        ];

    internal override Record Example => EmbeddedExample();

    internal override IReadOnlyList<string> NameplateFields => ["nominalAreaCm2", "expansionPerC", "medium"];

    internal override FieldDescriptor? MandatoryField => null;

    internal override FieldDescriptor? PreviousField => PistonGauge.Descriptor.Fields[PistonGauge.PreviousFieldNumber];

    internal override FieldDescriptor? OutputField => null;

    internal override IReadOnlyList<string> CertifiedValues =>
        [PistonResultNames.A0, PistonResultNames.ApMax, PistonResultNames.Lambda];

    internal override Record WithPreviousResult(Record record, Evaluation earlier)
    {
        var copy = record.Clone();
        var lacksOne =
            record.BodyCase is Record.BodyOneofCase.None
            || record.PistonGauge is { Previous: null or { HasA0Cm2: false } };
        if (
            !lacksOne
            || record.Kind == Record.Types.Kind.First
            || !earlier.Values.TryGetValue(PistonResultNames.A0, out var area)
        )
        {
            return copy;
        }

        var body = copy.PistonGauge ??= new();
        body.Previous = new() { A0Cm2 = area };
        if (earlier.Values.TryGetValue(PistonResultNames.ApMax, out var areaAtLimit))
        {
            body.Previous.ApMaxCm2 = areaAtLimit;
        }

        if (earlier.Values.TryGetValue(PistonResultNames.Lambda, out var lambda))
        {
            body.Previous.LambdaPerMpa = lambda;
        }

        return copy;
    }

    /// <summary>Where table 1 widens the MPE, the wider one is given for the whole range.</summary>
    public override Device? AsStandard(Record record, Evaluation result)
    {
        if (result.Verdict != Verdict.Pass || !result.Values.TryGetValue(PistonResultNames.A0, out var area))
        {
            return null;
        }

        var standard = record.Instrument.Clone();
        standard.Mpe = new() { PercentOfReading = result.Values["mpePercent"] };
        standard.Piston = new()
        {
            A0Cm2 = area,
            LambdaPerMpa = result.Values.GetValueOrDefault(PistonResultNames.Lambda),
        };
        if (record.PistonGauge is { HasExpansionPerC: true })
        {
            standard.Piston.ExpansionPerC = record.PistonGauge.ExpansionPerC;
        }

        return standard;
    }

    internal override IEnumerable<string> AuxiliarySerials(Record record) => [];

    internal override int? LongestInterval(VerificationKind kind) => Jjg59Requirements.MaxIntervalMonths(kind);

    internal override DriftWatch Watch(Device instrument, IReadOnlyDictionary<string, double> lastValues)
    {
        var column = Array.FindIndex(Jjg59Tables.Classes, known =>
            Rounding.ToDouble(known) == instrument.AccuracyClass
        );
        return new(
            PistonResultNames.A0,
            "cm²",
            column < 0 ? null : Jjg59Tables.DriftPercent[column],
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
        var gauge = PistonGaugeReader.Gauge(record);
        var readings = PistonGaugeReader.Readings(record, gauge);
        return record.HasBadValue || kind is null || gauge is null
            ? null
            : PistonGaugeVerification.Assess(heading, kind.Value, gauge, readings);
    }

    internal override IEnumerable<Remark> StandardProblems(RecordPart<Record> heading)
    {
        var floats = HeadingReader.Kind(heading) != VerificationKind.InService || PistonGaugeReader.IsFloated(heading);
        if (!floats || PistonGaugeReader.Gauge(heading) is not { } gauge || gauge.ScopeProblems().Count > 0)
        {
            return [];
        }

        var piston = heading.Part(r => r.Standard).Part(d => d.Piston);
        piston.Need(p => p.A0Cm2);
        piston.NeedIf(gauge.Distorts, p => p.LambdaPerMpa);
        var run = heading.Part(r => r.PistonGauge).Part(b => b.CrossFloat);
        var measured = run.Each(c => c.Points).Where(point => point.Message.Standard is not null);
        var taken = measured
            .Select(point => point.Number(p => p.Pressure))
            .Append(measured.Any() ? run.Part(c => c.Start).Number(s => s.Pressure) : null);
        var standard = heading.Complete(() => CrossFloatReader.Standard(heading));
        return standard is null
            ? []
            : [.. standard.Problems(gauge), .. standard.RangeProblems(gauge.Range, taken.OfType<decimal>())];
    }

    internal override WorkOutline? PlanWork(RecordPart<Record> heading, Record skeleton)
    {
        var kind = HeadingReader.Kind(heading);
        if (PistonGaugeReader.Gauge(heading) is not { } gauge || kind is null || heading.HasBadValue)
        {
            return null;
        }

        if (gauge.ScopeProblems() is { Count: > 0 } problems)
        {
            return WorkOutline.OutOfScope(problems);
        }

        var items = Jjg59Requirements.Items(gauge, kind.Value);
        var planned = new PistonGauge
        {
            Medium = (PistonGauge.Types.Medium)Jjg59Requirements.Medium(gauge),
            RotationPressure = Rounding.ToDouble(gauge.Range.Lower),
            FallRatePressure = Rounding.ToDouble(gauge.Range.Upper),
        };

        // What the heading has already is kept.
        planned.MergeFrom(skeleton.PistonGauge);
        planned.Leak ??= Skeletons.Leak(items);
        skeleton.PistonGauge = planned;
        return kind == VerificationKind.InService
            ? new(items, [], Jjg59Requirements.Room(null))
            : PlanCrossFloat(heading.Quietly(), gauge, items, planned.CrossFloat ??= new());
    }

    private static WorkOutline PlanCrossFloat(
        RecordPart<Record> heading,
        LiquidPistonGauge gauge,
        IReadOnlyList<Requirement> items,
        CrossFloat run
    )
    {
        var standard = heading.Complete(() => CrossFloatReader.Standard(heading));
        var reach =
            standard is null || standard.Problems(gauge).Any()
                ? gauge.Range.Upper
                : Jjg59Requirements.VerifiedUpper(gauge, standard.UpperMpa);
        var direct = run.Method == CrossFloat.Types.Method.Direct;
        var pressures = Jjg59Requirements.Pressures(gauge, reach, direct);
        decimal? start = direct ? null : Jjg59Requirements.StartPressure(gauge, reach);
        if (start is not null)
        {
            run.Method = CrossFloat.Types.Method.InitialBalance;
            run.Start ??= new() { Pressure = Rounding.ToDouble(start.Value) };
        }

        Skeletons.Fill(run.Points, pressures, 1, (_, stroke, pressure) =>
            new() { Stroke = stroke, Pressure = pressure }
        );
        var points = pressures.Select(pressure => new NamedValues { { "pressure", pressure } });
        return new(items, [.. points], Jjg59Requirements.Room(gauge)) { StartPressure = start };
    }
}
