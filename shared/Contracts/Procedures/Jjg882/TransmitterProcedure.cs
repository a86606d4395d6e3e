using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Judging;
using Calibration.Metrology.Texts;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Procedures.Jjg882;

/// <summary>JJG 882-2019, or a calibration by its method, on a record's <c>transmitter</c>.</summary>
internal sealed partial class TransmitterProcedure(bool calibrates)
    : ProcedureInfo(
        calibrates ? "transmitter-calibration" : "JJG 882-2019",
        Record.TransmitterFieldNumber,
        TransmitterUnderTest.StandardClause
    )
{
    private static readonly string[] TransmitterNames =
    [
        "压力变送器",
        "差压变送器",
        "绝压变送器",
        "压变",
        "pressure transmitter",
        "DP transmitter",
    ];

    public override Text Name => Glossary.Procedure(Id);

    internal override IReadOnlyList<string> Aliases => calibrates ? ["变送器校准"] : ["JJG 882"];

    internal override IReadOnlyList<string> InstrumentNames => calibrates ? [] : TransmitterNames;

    internal override Record Example => calibrates ? EmbeddedExample("calibration.example.json") : EmbeddedExample();

    internal override IReadOnlyList<string> NameplateFields =>
        ["output.lower", "output.upper", "output.unit", "type", "characteristic"];

    internal override FieldDescriptor? MandatoryField =>
        calibrates ? null : Transmitter.Descriptor.Fields[Transmitter.MandatoryFieldNumber];

    internal override FieldDescriptor? PreviousField => null;

    internal override FieldDescriptor? OutputField => Transmitter.Descriptor.Fields[Transmitter.OutputFieldNumber];

    internal override IReadOnlyList<string> CertifiedValues => [];

    internal override Record WithPreviousResult(Record record, Evaluation earlier) => record.Clone();

    public override Device? AsStandard(Record record, Evaluation result) => null;

    internal override IEnumerable<string> AuxiliarySerials(Record record) =>
        record.Transmitter?.Resistor is { Serial.Length: > 0 } resistor ? [resistor.Serial] : [];

    internal override int? LongestInterval(VerificationKind kind) =>
        calibrates ? null : TransmitterUnderTest.MaxIntervalMonths(kind);

    /// <summary>The largest error in percent of the output span, against the class by which it was last judged.</summary>
    internal override DriftWatch Watch(Device instrument, IReadOnlyDictionary<string, double> lastValues)
    {
        var limit = lastValues.GetValueOrDefault("mpePercent", instrument.AccuracyClass);
        return new(
            "errorPercentOfSpan",
            "%",
            limit is > 0 and <= 100 ? Rounding.ToDecimal(limit) : null,
            DriftLimitOn.Value
        )
        {
            AsFoundValue = "asFoundPercentOfSpan",
        };
    }

    internal override void CorrectPressures(Record record, Func<double, double> truePressure)
    {
        foreach (var reading in EveryReading(record))
        {
            reading.ActualPressure = truePressure(
                reading.HasActualPressure ? reading.ActualPressure : reading.Pressure
            );
        }
    }

    internal override void CorrectOutputs(Record record, Func<double, double> trueValue)
    {
        foreach (var reading in EveryReading(record))
        {
            if (reading.HasOutput)
            {
                reading.Output = TrueOutput(reading.Output);
            }

            if (reading.HasVoltageV)
            {
                reading.VoltageV = trueValue(reading.VoltageV);
            }
        }

        if (record.Transmitter?.StaticPressure is { HasOutputAtPressure: true, HasOutputAtAtmosphere: true } test)
        {
            test.OutputAtPressure = TrueOutput(test.OutputAtPressure);
            test.OutputAtAtmosphere = TrueOutput(test.OutputAtAtmosphere);
        }

        // Across a resistor the meter showed volts, whatever the record holds.
        double TrueOutput(double output)
        {
            var shownPerOutput = record.Transmitter.Resistor is { Ohms: > 0 } resistor ? resistor.Ohms / 1000 : 1;
            return trueValue(output * shownPerOutput) / shownPerOutput;
        }
    }

    internal override Assessment? Assess(RecordPart<Record> record)
    {
        var heading = HeadingReader.Read(record);
        var kind = calibrates ? null : HeadingReader.Kind(record);
        var gauge = record.Complete(() => TransmitterReader.Gauge(record, planning: false, calibrates));
        var readings = TransmitterReader.Readings(record, gauge, calibrates);
        return record.HasBadValue || (kind is null && !calibrates) || gauge is null
            ? null
            : TransmitterVerification.Assess(heading, kind, gauge, readings);
    }

    /// <summary>At the record's own pressures once it has some, and before that at the planned ones.</summary>
    internal override IEnumerable<Remark> StandardProblems(RecordPart<Record> heading)
    {
        var gauge = heading.Complete(() => TransmitterReader.Gauge(heading, planning: true, calibrates));
        if (gauge is null || gauge.ScopeProblems().Count > 0)
        {
            return [];
        }

        var standards = TransmitterReader.Standards(heading, gauge.Range, calibrates);
        var points = new List<SpanPoint>();
        foreach (var (setting, taken) in Spans(heading, gauge))
        {
            var planned = gauge
                .Pressures(setting, standards.Pressure)
                .Select(pressure => new SpanPoint(setting, pressure, pressure));
            points.AddRange(taken.OrPlanned([.. planned]));
        }

        // Without the output's range a meter cannot be judged. The standard can: its share of the MPE is the same for any range.
        var judged = Output(heading.Message) is null ? standards with { Meter = null } : standards;
        return judged.Problems(gauge, points);
    }

    internal override WorkOutline? PlanWork(RecordPart<Record> heading, Record skeleton)
    {
        var kind = calibrates ? null : HeadingReader.Kind(heading);
        var gauge = heading.Complete(() => TransmitterReader.Gauge(heading, planning: true, calibrates));
        if ((kind is null && !calibrates) || gauge is null || heading.HasBadValue)
        {
            return null;
        }

        if (gauge.ScopeProblems() is { Count: > 0 } problems)
        {
            return WorkOutline.OutOfScope(problems);
        }

        var items = gauge.Items(kind);
        var standard = HeadingReader.PressureStandard(heading.Quietly(), gauge.Range, calibrates);
        var body = skeleton.Transmitter ??= new();
        body.Output ??= new()
        {
            Lower = Rounding.ToDouble(gauge.Output.AtLower),
            Upper = Rounding.ToDouble(gauge.Output.AtUpper),
            Unit = gauge.Output.Unit,
        };
        body.Leak ??= Skeletons.Leak(items);
        var points = Spans(heading.Quietly(), gauge).SelectMany(span => PlanSpan(body, gauge, span.Setting, standard));
        return new(items, [.. points], gauge.Room) { Cycles = gauge.LeastCycles };
    }

    private static IEnumerable<NamedValues> PlanSpan(
        Transmitter body,
        TransmitterUnderTest gauge,
        SpanSetting setting,
        ReferenceStandard? standard
    )
    {
        var (lower, upper) = (Rounding.ToDouble(setting.Lower), Rounding.ToDouble(setting.Upper));
        var span = body.Spans.FirstOrDefault(known => known.Lower == lower && known.Upper == upper);
        if (span is null)
        {
            span = new() { Lower = lower, Upper = upper };
            body.Spans.Add(span);
        }

        var pressures = gauge.Pressures(setting, standard);
        Skeletons.Fill(span.Readings, pressures, gauge.LeastCycles, (cycle, stroke, pressure) => new()
            {
                Cycle = cycle,
                Stroke = stroke,
                Pressure = pressure,
            });
        return pressures.Select(pressure => new NamedValues
        {
            { "span", body.Spans.IndexOf(span) + 1m },
            { "pressure", pressure },
            { "idealOutput", gauge.Output.Ideal(setting, pressure) },
            { "mpe", gauge.Mpe },
        });
    }

    private static IEnumerable<Transmitter.Types.Reading> EveryReading(Record record) =>
        record.Transmitter?.Spans.SelectMany(span => span.Readings.Concat(span.AsFound)) ?? [];

    /// <summary>The heading's spans with the pressures that they hold already, or else the spans that are prescribed.</summary>
    private static IReadOnlyList<SpanPoints> Spans(RecordPart<Record> heading, TransmitterUnderTest gauge)
    {
        var recorded = heading
            .Part(r => r.Transmitter)
            .Each(
                b => b.Spans,
                span =>
                {
                    var setting = TransmitterReader.Setting(span);
                    var taken = span.Quietly()
                        .Each(
                            s => s.Readings,
                            reading => new SpanPoint(
                                setting,
                                reading.Need(r => r.Pressure),
                                reading.Number(r => r.ActualPressure) ?? reading.Need(r => r.Pressure)
                            )
                        );
                    return new SpanPoints(setting, taken);
                }
            );
        var prescribed = gauge
            .Settings((VerificationKind)heading.Message.Kind)
            .Select(setting => new SpanPoints(setting, []));
        return recorded.OrPlanned([.. prescribed]);
    }

    private sealed record SpanPoints(SpanSetting Setting, IReadOnlyList<SpanPoint> Taken);
}
