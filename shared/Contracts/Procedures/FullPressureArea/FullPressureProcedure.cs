using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Judging;
using Calibration.Metrology.Texts;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Procedures.FullPressureArea;

/// <summary>The calibration of a piston's area by the full-pressure method, on a record's <c>fullPressure</c>.</summary>
internal sealed partial class FullPressureProcedure()
    : ProcedureInfo("full-pressure", Record.FullPressureFieldNumber, AreaCalibration.Clause)
{
    public override Text Name => Glossary.Procedure(Id);

    internal override IReadOnlyList<string> Aliases => ["全压力法"];

    internal override IReadOnlyList<string> InstrumentNames => [];

    internal override Record Example => EmbeddedExample();

    internal override IReadOnlyList<string> NameplateFields => ["nominalAreaCm2", "expansionPerC"];

    internal override FieldDescriptor? MandatoryField => null;

    internal override FieldDescriptor? PreviousField => null;

    internal override FieldDescriptor? OutputField => null;

    internal override IReadOnlyList<string> CertifiedValues => [PistonResultNames.A0];

    internal override Record WithPreviousResult(Record record, Evaluation earlier) => record.Clone();

    /// <summary>A calibration gives the constants, and no class or MPE.</summary>
    public override Device? AsStandard(Record record, Evaluation result)
    {
        if (result.Verdict != Verdict.Calibrated)
        {
            return null;
        }

        var standard = record.Instrument.Clone();
        standard.Piston = new()
        {
            A0Cm2 = result.Values[PistonResultNames.A0],
            LambdaPerMpa = record.FullPressure.LambdaPerMpa,
            ExpansionPerC = record.FullPressure.ExpansionPerC,
        };
        return standard;
    }

    internal override IEnumerable<string> AuxiliarySerials(Record record) => [];

    internal override int? LongestInterval(VerificationKind kind) => null;

    internal override DriftWatch Watch(Device instrument, IReadOnlyDictionary<string, double> lastValues) =>
        new(PistonResultNames.A0, "cm²", null, DriftLimitOn.Change);

    internal override void CorrectPressures(Record record, Func<double, double> truePressure)
    {
        foreach (var point in record.FullPressure?.Points ?? [])
        {
            point.Pressure = truePressure(point.Pressure);
        }
    }

    /// <summary>No meter is used.</summary>
    internal override void CorrectOutputs(Record record, Func<double, double> trueValue) { }

    internal override Assessment? Assess(RecordPart<Record> record)
    {
        var heading = HeadingReader.Read(record, needsRoom: false);
        var body = record.Part(r => r.FullPressure);
        var balances = body.Each(b => b.Points, ReadBalance);
        var airDensity = HeadingReader.AirDensityKgM3(record);
        var tension = body.Number(b => b.SurfaceTensionNPerM) ?? 0;
        var head = body.Part(b => b.Head);
        var instrument = record.Part(r => r.Instrument);
        var range = record.Complete(() => HeadingReader.Range(instrument));
        Screening.Vacuum(instrument);
        record.At(r => r.DecisionRule).RefuseIf(heading.Rule is not null, "rule");
        var readings = record.Complete(() =>
            new FullPressureReadings(
                range!,
                body.Need(b => b.ExpansionPerC),
                body.Need(b => b.LambdaPerMpa),
                HeadingReader.LabGravity(record),
                balances
            )
            {
                AirDensityKgM3 = airDensity ?? 0,
                GravityIsMeasured = record.Message.Environment?.Gravity is { HasMeasuredMS2: true },
                SurfaceTensionNPerM = tension,
                NominalAreaCm2 = body.NeedIf(tension > 0, b => b.NominalAreaCm2),
                HeightM = head.NeedIf(head.IsPresent, h => h.HeightM),
                HeightHalfWidthM = head.Number(h => h.HeightHalfWidthM),
                HeadDensityKgM3 = head.NeedIf(
                    head.IsPresent && !balances.TrueForAll(balance => balance.FluidDensityKgM3 is not null),
                    h => h.DensityKgM3
                ),
                Influences = PistonReader.Influences(body.Part(b => b.Uncertainty)),
                Standard = ReadStandard(record, range),
            }
        );
        return record.HasBadValue || range is null || readings is null || airDensity is null
            ? null
            : AreaCalibration.Assess(heading, readings);
    }

    /// <summary>Any standard serves that reaches the balances: what it is worth shows in the budget.</summary>
    internal override IEnumerable<Remark> StandardProblems(RecordPart<Record> heading)
    {
        var range = heading.Complete(() => HeadingReader.Range(heading.Part(r => r.Instrument)));
        var taken = heading
            .Part(r => r.FullPressure)
            .Each(b => b.Points)
            .Select(point => point.Number(p => p.Pressure));
        return range is null
            ? []
            : ReadStandard(heading, range)?.RangeProblems(taken.OfType<decimal>(), range.Unit, StandardClause) ?? [];
    }

    internal override WorkOutline? PlanWork(RecordPart<Record> heading, Record skeleton)
    {
        var instrument = heading.Part(r => r.Instrument);
        var ends = instrument.Part(d => d.Range);
        ends.At(r => r.Upper).RefuseIf(ends.Number(r => r.Upper) <= 0, "above", 0);
        if (heading.Complete(() => HeadingReader.Range(instrument)) is not { } range || heading.HasBadValue)
        {
            return null;
        }

        var pressures = AreaCalibration.Pressures(range);
        var body = skeleton.FullPressure ??= new();
        Skeletons.Fill(body.Points, pressures, 1, (_, stroke, pressure) =>
            new() { Stroke = stroke, Pressure = pressure }
        );
        return new([], [.. pressures.Select(pressure => new NamedValues { { "pressure", pressure } })], Room: null);
    }

    private static KnownPressure ReadBalance(RecordPart<FullPressure.Types.Point> point) =>
        new(
            point.Need(p => p.Pressure),
            PistonReader.Load(point.Part(p => p.Test), needsTemperature: true),
            point.Message.Stroke == Stroke.Unspecified ? null : (Direction)point.Message.Stroke,
            point.Number(p => p.FluidDensityKgM3)
        );

    /// <summary>It needs no MPE: its term is in the budget's inputs, or in its certificate's points.</summary>
    private static ReferenceStandard? ReadStandard(RecordPart<Record> record, PressureRange? range)
    {
        var standard = record.Part(r => r.Standard);
        if (!standard.IsPresent)
        {
            return null;
        }

        return record.Complete(() =>
        {
            var own = HeadingReader.Range(standard);
            var reach = new ReferenceStandard(own.Lower, own.Upper, 0, 0, 0)
            {
                Certificate = CertificateReader.Read(standard),
            };
            return reach.Scaled(own.Unit.ConvertTo(range?.Unit ?? own.Unit, 1));
        });
    }
}
