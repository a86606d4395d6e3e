using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Evaluating.Bodies;
using Calibration.Contracts.Evaluating.Fields;
using Calibration.Metrology.Jjg882;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Jjg882;

/// <summary>Reads a transmitter's record.</summary>
internal static class Transmitters
{
    private static readonly string[] OutputUnits = ["mA", "V", "digital"];

    /// <summary>The transmitter. A plan takes one that is not described for a gauge transmitter of 4 to 20 mA.</summary>
    public static Gauge? Gauge(Part record, bool planning) =>
        record.Complete(() =>
        {
            var body = record["transmitter"];
            var (range, adjustable) = (Headings.Range(record["instrument"]), body["adjustable"]);
            adjustable.RefuseIf(
                adjustable.Number("maxSpan") < adjustable.Number("minSpan"),
                "maxSpan",
                "not_below",
                "minSpan"
            );
            return new Gauge(
                record["instrument"].Need("accuracyClass"),
                range,
                planning ? body.Choice<Sensing>("type") ?? Sensing.Gauge : body.NeedChoice<Sensing>("type"),
                (planning && !body["output"].IsPresent ? new(4, 20, "mA", false) : Signal(body["output"], range)) with
                {
                    IsSquareRoot =
                        body.Choice<V1.Transmitter.Types.Characteristic>("characteristic")
                        == V1.Transmitter.Types.Characteristic.SquareRoot,
                }
            )
            {
                Mandatory = body.Flag("mandatory"),
                AdjustableSpans = adjustable.IsPresent
                    ? (adjustable.Need("minSpan"), adjustable.Need("maxSpan"))
                    : null,
                RatedPressureMpa = body.Number("ratedPressureMpa"),
                Decimals = (int?)body.Number("decimals") ?? 0,
            };
        });

    public static Readings Readings(Part record, Gauge? gauge)
    {
        var body = record["transmitter"];
        var differential = body.Choice<Sensing>("type") == Sensing.Differential;
        var (spans, leak) = (Spans(body), Checks.Leak(body["leak"]));
        var measured = body.Each("spans").Any(span => span.Each("readings").Count + span.Each("asFound").Count > 0);
        var standards = Standards(measured ? record : record.Quietly(), gauge?.Range);

        // A head that is begun must not be dropped, so no error is reported until it is whole.
        var head =
            body["head"].IsPresent && measured
                ? record.Complete(() =>
                    new Column(
                        Headings.Head(body["head"])!,
                        Headings.Gravity(record["environment"], "gravity"),
                        record["environment"]["gravity"].Number("halfWidthMS2")
                    )
                )
                : null;
        return new(body["head"].IsPresent && head is null ? [] : spans, body.Numbers("insulationMohm"))
        {
            Appearance = Checks.Inspection(body["appearance"]),
            Dielectric = Checks.Inspection(body["dielectric"]),
            Leak =
                leak is not null && differential && !body.Has("ratedPressureMpa")
                    ? body.Lack<LeakTest?>("ratedPressureMpa", null)
                    : leak,
            StaticPressure = StaticTest(body),
            Standards =
                standards.Pressure is not null && (standards.Meter is not null || MeterUnit(body) is null)
                    ? standards
                    : null,
            Head = head,
            WarmUpMinutes = body.Number("warmUpMinutes"),
            OnSiteEvaluation = record["environment"].Text("onSiteEvaluation"),
        };
    }

    /// <summary>The standard and the meter, each as far as it can be read.</summary>
    public static StandardSet Standards(Part record, PressureRange? range)
    {
        var (body, meter) = (record["transmitter"], record["meter"]);
        return new(
            Headings.PressureStandard(record, range),
            MeterUnit(body) is { } unit ? record.Complete(() => Meter(meter, unit)) : null,
            Resistor(body)
        );
    }

    public static Setting Setting(Part span)
    {
        var (lower, upper) = Headings.Ends(span);
        return new(lower, upper);
    }

    private static Signal Signal(Part output, PressureRange range)
    {
        Screening.Range(output, rising: false, OutputUnits);
        var (lower, upper, unit) = (
            output.Need("lower"),
            output.Need("upper"),
            output.Text("unit").Length > 0 ? output.Text("unit") : output.Lack("unit", "")
        );

        // A digital output is a pressure if it spans the range, and otherwise a bare number.
        return new(
            lower,
            upper,
            unit != "digital" ? unit
                : lower == range.Lower && upper == range.Upper ? range.Unit
                : "",
            IsSquareRoot: false
        );
    }

    /// <summary>The unit in which a meter reads the output; null for a digital one.</summary>
    private static string? MeterUnit(Part body) =>
        body["output"].Text("unit") is var unit && unit is "mA" or "V"
            ? (body["resistor"].IsPresent ? "V" : unit)
            : null;

    private static Reference Meter(Part meter, string unit)
    {
        var (reference, own) = (Headings.Reference(meter), meter["range"].Text("unit"));
        return own == unit ? reference
            : own.Length == 0 ? meter["range"].Lack("unit", reference)
            : meter["range"].Refuse("unit", reference, "meter_unit", own, unit);
    }

    private static Shunt? Resistor(Part body)
    {
        var resistor = body["resistor"];
        body.RefuseIf(resistor.IsPresent && body["output"].Text("unit") is "V" or "digital", "resistor", "resistor");
        return resistor.IsPresent
            ? body.Complete(() => new Shunt(resistor.Need("ohms"), resistor.Number("mpePercent")))
            : null;
    }

    private static IReadOnlyList<SpanReadings> Spans(Part body)
    {
        var (settings, resistor) = (new HashSet<Setting>(), Resistor(body));
        return body.Each("spans", span =>
        {
            var setting = Setting(span);
            span.RefuseIf(span.Number("upper") > span.Number("lower") && !settings.Add(setting), "upper", "repeated");
            return new SpanReadings(setting, span.Each("readings", Reading), span.Each("asFound", Reading));
        });

        Reading Reading(Part reading)
        {
            reading.RefuseIf(reading.Has("output") && reading.Has("voltageV"), "voltageV", "either", "output");
            var (cycle, stroke, pressure) = (
                (int)reading.Need("cycle"),
                reading.NeedChoice<Direction>("stroke"),
                reading.Need("pressure")
            );
            var byVoltage = reading.Has("voltageV") || (body["resistor"].IsPresent && !reading.Has("output"));
            var output = !byVoltage
                ? reading.Need("output")
                : resistor?.Milliamperes(reading.Need("voltageV")) ?? body["resistor"].Lack("ohms", 0m);
            return new(cycle, stroke, pressure, reading.Number("actualPressure") ?? pressure, output);
        }
    }

    /// <summary>A pressure or a limit alone is a plan, and not yet a test.</summary>
    private static StaticTest? StaticTest(Part body)
    {
        var test = body["staticPressure"];
        var made = test.Has("outputAtPressure") || test.Has("outputAtAtmosphere");
        var type = body.Choice<Sensing>("type");
        body.RefuseIf(made && type is Sensing.Gauge or Sensing.Absolute, "staticPressure", "differential");
        return !made
            ? null
            : body.Complete(() =>
            {
                body.NeedIf(type == Sensing.Differential, "ratedPressureMpa");
                return new StaticTest(
                    test.Need("pressureMpa"),
                    test.Need("outputAtPressure"),
                    test.Need("outputAtAtmosphere"),
                    test.Number("limitPercent")
                );
            });
    }
}
