using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Judging;
using Calibration.Metrology.Texts;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Procedures.RedOilManometer;

/// <summary>The calibration of a red-oil differential manometer, on a record's <c>redOil</c>.</summary>
internal sealed partial class RedOilProcedure()
    : ProcedureInfo("red-oil", Record.RedOilFieldNumber, Manometer.StandardClause)
{
    public override Text Name => Glossary.Procedure(Id);

    internal override IReadOnlyList<string> Aliases => ["红油差压计"];

    internal override IReadOnlyList<string> InstrumentNames => ["红油", "red-oil"];

    internal override Record Example => EmbeddedExample();

    internal override IReadOnlyList<string> NameplateFields => [];

    internal override FieldDescriptor? MandatoryField => null;

    internal override FieldDescriptor? PreviousField => null;

    internal override FieldDescriptor? OutputField => null;

    internal override IReadOnlyList<string> CertifiedValues => [];

    internal override Record WithPreviousResult(Record record, Evaluation earlier) => record.Clone();

    public override Device? AsStandard(Record record, Evaluation result) => null;

    internal override IEnumerable<string> AuxiliarySerials(Record record) => [];

    internal override int? LongestInterval(VerificationKind kind) => null;

    internal override DriftWatch Watch(Device instrument, IReadOnlyDictionary<string, double> lastValues) =>
        new("errorPercentOfMpe", "%", 100, DriftLimitOn.Value);

    internal override void CorrectPressures(Record record, Func<double, double> truePressure)
    {
        foreach (var reading in record.RedOil?.Readings ?? [])
        {
            reading.ActualPressure = truePressure(
                reading.HasActualPressure ? reading.ActualPressure : reading.Pressure
            );
        }
    }

    /// <summary>No meter is used.</summary>
    internal override void CorrectOutputs(Record record, Func<double, double> trueValue) { }

    internal override Assessment? Assess(RecordPart<Record> record)
    {
        var heading = HeadingReader.Read(record);
        var body = record.Part(r => r.RedOil);
        var measured = body.Each(b => b.Readings).Count > 0;
        var hasScale = body.Message.Segments.Count > 0;
        var manometer = record.Complete(() => ReadManometer(record));
        var indications = body.Each(b => b.Readings, ReadIndication);
        body.At(b => b.Segments).LackIf(measured && !hasScale);
        var readings = new ManometerReadings(
            CheckReader.Inspection(body.Part(b => b.ZeroAdjuster)),
            CheckReader.Inspection(body.Part(b => b.Tightness)),
            hasScale ? indications : [],
            measured ? HeadingReader.PressureStandard(record, manometer?.Range, byCertificate: true) : null
        );
        return record.HasBadValue || manometer is null ? null : ScaleCalibration.Assess(heading, manometer, readings);
    }

    internal override IEnumerable<Remark> StandardProblems(RecordPart<Record> heading)
    {
        if (
            heading.Complete(() => ReadManometer(heading)) is not { } manometer
            || HeadingReader.PressureStandard(heading, manometer.Range, byCertificate: true) is not { } standard
        )
        {
            return [];
        }

        var taken = heading
            .Part(r => r.RedOil)
            .Each(b => b.Readings)
            .Select(reading => reading.Number(r => r.Pressure));
        var pressures = taken.OfType<decimal>().Distinct().Order().ToList().OrPlanned(manometer.Pressures());
        return manometer.Segments.Count > 0
            ? manometer.StandardProblems(standard, [.. pressures.Select(pressure => (pressure, pressure))])
            : standard.RangeProblems(pressures, manometer.Range.Unit, StandardClause);
    }

    internal override WorkOutline? PlanWork(RecordPart<Record> heading, Record skeleton)
    {
        if (heading.Complete(() => ReadManometer(heading)) is not { } manometer || heading.HasBadValue)
        {
            return null;
        }

        if (manometer.ScopeProblems() is { Count: > 0 } problems)
        {
            return WorkOutline.OutOfScope(problems);
        }

        var pressures = manometer.Pressures();
        var body = skeleton.RedOil ??= new();
        Skeletons.Fill(body.Readings, pressures, 1, (cycle, stroke, pressure) => new()
            {
                Cycle = cycle,
                Stroke = stroke,
                Pressure = pressure,
            });
        var points = pressures.Select(pressure => new NamedValues
        {
            { "pressure", pressure },
            { "mpe", manometer.Segments.Count > 0 ? manometer.MpeAt(pressure) : null },
        });
        return new(manometer.Items, [.. points], Manometer.Room);
    }

    private static ScaleReading ReadIndication(RecordPart<RedOil.Types.Reading> reading) =>
        new(
            (int)reading.Need(r => r.Cycle),
            (Direction)reading.NeedChoice(r => r.Stroke),
            reading.Need(r => r.Pressure),
            reading.Number(r => r.ActualPressure) ?? reading.Need(r => r.Pressure),
            reading.Need(r => r.Indication)
        );

    private static Manometer ReadManometer(RecordPart<Record> record)
    {
        var range = HeadingReader.Range(record.Part(r => r.Instrument));
        var starts = new HashSet<decimal>();
        var segments = new List<(decimal, decimal)>();
        foreach (var segment in record.Part(r => r.RedOil).Each(b => b.Segments))
        {
            segment
                .At(s => s.From)
                .RefuseIf(segment.Number(s => s.From) is { } start && !starts.Add(start), "repeated");
            segments.Add((segment.Need(s => s.From), segment.Need(s => s.Division)));
        }

        return new(range, [.. segments.Order()]);
    }
}
