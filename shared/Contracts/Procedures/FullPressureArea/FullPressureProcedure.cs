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
        var tension = body.Number(b => b.SurfaceTensionNPerM);
        var standard = record.Quietly().Part(r => r.Standard);
        var readings = record.Complete(() =>
            new FullPressureReadings(
                HeadingReader.Range(record.Part(r => r.Instrument)),
                body.Need(b => b.ExpansionPerC),
                body.Need(b => b.LambdaPerMpa),
                HeadingReader.LabGravity(record),
                balances
            )
            {
                AirDensityKgM3 = airDensity ?? 0,
                Meniscus = tension > 0 ? (tension.Value, body.Need(b => b.NominalAreaCm2)) : null,
                Head = HeadingReader.Head(body.Part(b => b.Head)),
                Influences = PistonReader.Influences(body.Part(b => b.Uncertainty)),
                StandardRange = standard.Complete(() => HeadingReader.Range(standard)),
            }
        );
        return record.HasBadValue || readings is null || airDensity is null
            ? null
            : AreaCalibration.Assess(heading, readings);
    }

    /// <summary>Any standard of pressure serves: what it is worth shows in the budget.</summary>
    internal override IEnumerable<Remark> StandardProblems(RecordPart<Record> heading) => [];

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
            point.Message.Stroke == Stroke.Unspecified ? null : (Direction)point.Message.Stroke
        );
}
