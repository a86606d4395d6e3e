using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Jjg882;

/// <summary>Reads a transmitter's record.</summary>
internal static class TransmitterReader
{
    private static readonly string[] OutputUnits = ["mA", "V", "digital"];

    /// <summary>The transmitter. A plan takes one that is not described for a gauge transmitter of 4 to 20 mA.</summary>
    public static TransmitterUnderTest Gauge(RecordPart<Record> record, bool planning, bool calibrates)
    {
        var instrument = record.Part(r => r.Instrument);
        var body = record.Part(r => r.Transmitter);
        var adjustable = body.Part(b => b.Adjustable);
        var range = HeadingReader.Range(instrument);
        adjustable
            .At(a => a.MaxSpan)
            .RefuseIf(adjustable.Number(a => a.MaxSpan) < adjustable.Number(a => a.MinSpan), "not_below", "minSpan");
        var nameplateClass = instrument.NeedIf(!calibrates, d => d.AccuracyClass);
        var accuracyClass = body.Number(b => b.VerifiedAsClass) ?? nameplateClass;
        var statesConformity = record.Message.DecisionRule != Record.Types.DecisionRule.Unspecified;
        instrument.At(d => d.AccuracyClass).LackIf(statesConformity && accuracyClass is null, "missing.limit");
        if (body.Message.Type is Transmitter.Types.Type.Gauge or Transmitter.Types.Type.Absolute)
        {
            Screening.Vacuum(instrument, isAbsolute: body.Message.Type == Transmitter.Types.Type.Absolute);
        }

        var sensing = (Sensing)(planning ? body.Quietly() : body).NeedChoice(b => b.Type);
        var output =
            planning && body.Message.Output is null ? new(4, 20, "mA", false) : Signal(body.Part(b => b.Output), range);
        var isSquareRoot = body.Message.Characteristic == Transmitter.Types.Characteristic.SquareRoot;
        return new(accuracyClass, range, sensing, output with { IsSquareRoot = isSquareRoot })
        {
            IsCalibrated = calibrates,
            NameplateClass = nameplateClass,
            Mandatory = body.Message.Mandatory && !calibrates,
            Resolution = body.Number(b => b.Resolution),
            BarometerHpa = record.Part(r => r.Environment).Number(e => e.BarometerHpa),
            AdjustableSpans = adjustable.IsPresent
                ? (adjustable.Need(a => a.MinSpan), adjustable.Need(a => a.MaxSpan))
                : null,
            RatedPressureMpa = body.Number(b => b.RatedPressureMpa),
            Decimals = (int?)body.Number(b => b.Decimals) ?? 0,
        };
    }

    public static TransmitterReadings Readings(RecordPart<Record> record, TransmitterUnderTest? gauge, bool calibrates)
    {
        var body = record.Part(r => r.Transmitter);
        var spans = Spans(body);
        var measured = body.Each(b => b.Spans)
            .Any(span => span.Each(s => s.Readings).Count + span.Each(s => s.AsFound).Count > 0);
        var standards = Standards(measured ? record : record.Quietly(), gauge?.Range, calibrates);
        var resistorIsKnown = body.Message.Resistor is null || standards.Resistor is { MpePercent: not null };
        var standardsAreKnown =
            resistorIsKnown
            && standards.Pressure is not null
            && (standards.Meter is not null || MeterUnit(body.Message) is null);

        // A head that is begun must not be dropped, so no error is reported until it is whole.
        var hasHead = body.Message.Head is not null;
        var head = hasHead && measured ? record.Complete(() => Head(record)) : null;
        return new(hasHead && head is null ? [] : spans, body.Numbers(b => b.InsulationMohm))
        {
            InsulationAboveMohm = body.Numbers(b => b.InsulationAboveMohm),
            OutputIsDigital = body.Message.Output?.Unit == "digital",
            Appearance = CheckReader.Inspection(body.Part(b => b.Appearance)),
            Dielectric = CheckReader.Inspection(body.Part(b => b.Dielectric)),
            Leak = body.Complete(() => Leak(body)),
            StaticPressure = body.Complete(() => StaticTest(body)),
            Standards = standardsAreKnown ? standards : null,
            Head = head,
            WarmUpMinutes = body.Number(b => b.WarmUpMinutes),
            OnSiteEvaluation = record.Part(r => r.Environment).Message.OnSiteEvaluation,
        };
    }

    /// <summary>The standard and the meter, each as far as it can be read.</summary>
    public static StandardSet Standards(RecordPart<Record> record, PressureRange? range, bool byCertificate)
    {
        var body = record.Part(r => r.Transmitter);
        return new(
            HeadingReader.PressureStandard(record, range, byCertificate),
            MeterUnit(body.Message) is { } unit
                ? record.Complete(() => Meter(record.Part(r => r.Meter), unit, byCertificate))
                : null,
            Resistor(body)
        );
    }

    public static SpanSetting Setting(RecordPart<Transmitter.Types.Span> span)
    {
        var (lower, upper) = HeadingReader.Ends(
            span.Number(s => s.Lower),
            span.Number(s => s.Upper),
            span.At(s => s.Lower),
            span.At(s => s.Upper)
        );
        return new(lower, upper);
    }

    private static HeadColumn? Head(RecordPart<Record> record)
    {
        var body = record.Part(r => r.Transmitter);
        var head = HeadingReader.Head(body.Part(b => b.Head))!;
        var gravity = HeadingReader.LabGravity(record);
        var halfWidth = record.Part(r => r.Environment).Part(e => e.Gravity).Number(g => g.HalfWidthMS2);
        var standsInAir =
            LevelDifference.IsGas(head.DensityKgM3) && body.Message.Type != Transmitter.Types.Type.Absolute;
        var air = standsInAir ? HeadingReader.AirDensityKgM3(record) : 0;
        return air is null ? null : new(head, gravity, halfWidth) { AirDensityKgM3 = air.Value };
    }

    /// <summary>A differential transmitter's limit goes by its rated pressure.</summary>
    private static LeakTest? Leak(RecordPart<Transmitter> body)
    {
        var leak = CheckReader.Leak(body.Part(b => b.Leak));
        body.NeedIf(leak is not null && body.Message.Type == Transmitter.Types.Type.Differential, b =>
            b.RatedPressureMpa
        );
        return leak;
    }

    private static OutputSignal Signal(RecordPart<MeasuringRange> output, PressureRange range)
    {
        Screening.Range(output, rising: false, OutputUnits);
        var signal = new OutputSignal(
            output.Need(o => o.Lower),
            output.Need(o => o.Upper),
            output.Message.Unit,
            IsSquareRoot: false
        );
        output.At(o => o.Unit).LackIf(signal.Unit.Length == 0);

        // A digital output is a pressure if it spans the range, and otherwise a bare number.
        var isPressure = signal.AtLower == range.Lower && signal.AtUpper == range.Upper;
        var digitalUnit = isPressure ? range.Unit.Symbol : "";
        return signal.Unit == "digital" ? signal with { Unit = digitalUnit } : signal;
    }

    /// <summary>The unit in which a meter reads the output; null for a digital one.</summary>
    private static string? MeterUnit(Transmitter body) =>
        body.Output?.Unit switch
        {
            "mA" when body.Resistor is null => "mA",
            "mA" or "V" => "V",
            _ => null,
        };

    private static ReferenceStandard Meter(RecordPart<Device> meter, string unit, bool byCertificate)
    {
        var reference = HeadingReader.Reference(meter, byCertificate);
        var range = meter.Part(d => d.Range);
        range.At(r => r.Unit).LackIf(range.Message.Unit.Length == 0);
        range.At(r => r.Unit).RefuseIf(range.Message.Unit != unit, "meter_unit", range.Message.Unit, unit);
        return reference;
    }

    private static Shunt? Resistor(RecordPart<Transmitter> body)
    {
        var resistor = body.Part(b => b.Resistor);
        body.At(b => b.Resistor)
            .RefuseIf(resistor.IsPresent && body.Message.Output?.Unit is "V" or "digital", "resistor");
        return resistor.IsPresent
            ? body.Complete(() =>
                new Shunt(
                    resistor.Need(r => r.Ohms),
                    resistor.Complete<decimal?>(() => resistor.Need(r => r.MpePercent))
                )
            )
            : null;
    }

    private static List<SpanReadings> Spans(RecordPart<Transmitter> body)
    {
        var settings = new HashSet<SpanSetting>();
        var resistor = Resistor(body);
        return body.Each(
            b => b.Spans,
            span =>
            {
                var setting = Setting(span);
                var rises = span.Number(s => s.Upper) > span.Number(s => s.Lower);
                span.At(s => s.Upper).RefuseIf(rises && !settings.Add(setting), "repeated");
                return new SpanReadings(
                    setting,
                    span.Each(s => s.Readings, Reading),
                    span.Each(s => s.AsFound, Reading)
                );
            }
        );

        OutputReading Reading(RecordPart<Transmitter.Types.Reading> reading) =>
            new(
                (int)reading.Need(r => r.Cycle),
                (Direction)reading.NeedChoice(r => r.Stroke),
                reading.Need(r => r.Pressure),
                reading.Number(r => r.ActualPressure) ?? reading.Need(r => r.Pressure),
                Output(reading)
            );

        decimal Output(RecordPart<Transmitter.Types.Reading> reading)
        {
            var (hasOutput, hasVoltage) = (reading.Message.HasOutput, reading.Message.HasVoltageV);
            reading.At(r => r.VoltageV).RefuseIf(hasOutput && hasVoltage, "either", "output");
            if (!hasVoltage && (hasOutput || body.Message.Resistor is null))
            {
                return reading.Need(r => r.Output);
            }

            return resistor?.Milliamperes(reading.Need(r => r.VoltageV))
                ?? body.Part(b => b.Resistor).At(r => r.Ohms).Lack(0m);
        }
    }

    /// <summary>A pressure or a limit alone is a plan, and not yet a test.</summary>
    private static StaticTest? StaticTest(RecordPart<Transmitter> body)
    {
        var test = body.Part(b => b.StaticPressure);
        if (test.Message is { HasOutputAtPressure: false, HasOutputAtAtmosphere: false })
        {
            return null;
        }

        var sensing = (Sensing)body.Message.Type;
        body.At(b => b.StaticPressure).RefuseIf(sensing is Sensing.Gauge or Sensing.Absolute, "differential");
        body.NeedIf(sensing == Sensing.Differential, b => b.RatedPressureMpa);
        return new(
            test.Need(t => t.PressureMpa),
            test.Need(t => t.OutputAtPressure),
            test.Need(t => t.OutputAtAtmosphere),
            test.Number(t => t.LimitPercent)
        );
    }
}
