using Calibration.Bench.Drivers;
using Calibration.Bench.Runs;
using Calibration.Contracts.V1;
using static Calibration.Metrology.Rounding;

namespace Calibration.Bench.Series;

/// <summary>What the instrument under test gives: read by a meter or by HART where the bench has that, and otherwise by the operator.</summary>
internal sealed class Output
{
    private readonly Job job;
    private readonly Transmitter? transmitter;
    private readonly Func<(decimal Value, ReadingSource Source)>? read;
    private readonly IMeter? meter;
    private readonly decimal scale = 1;

    public Output(Job job)
    {
        this.job = job;
        transmitter = job.Record.Procedure == "red-oil" ? null : job.Record.Transmitter ?? new();
        Unit =
            transmitter is null ? job.Unit
            : transmitter.Output is { HasLower: true, HasUpper: true, Unit: "mA" or "V" or "digital" }
                ? transmitter.Output.Unit
            : throw Job.Lacks("transmitter.output");
        if (transmitter is { Resistor: { } resistor } && Unit == "mA")
        {
            (Unit, scale) = (
                "V",
                resistor.Ohms > 0 ? Numbers.Exact(resistor.Ohms) / 1000 : throw Job.Lacks("transmitter.resistor.ohms")
            );
        }

        if (
            transmitter is not null
            && Unit != "digital"
            && job.Connect<IMeter>(job.Rig.File.Meter, job.Record.Meter) is { } connected
        )
        {
            meter = connected.Driver;
            var largest =
                Numbers.Exact(Math.Max(Math.Abs(transmitter.Output.Lower), Math.Abs(transmitter.Output.Upper))) * scale;
            read = () =>
                (Unit == "mA" ? meter.ReadCurrent() : meter.ReadVoltage(largest)) is var measured
                    ? (measured.Value, connected.Source("output", measured.Raw))
                    : default;
        }
        else if (
            Unit == "digital"
            && PascalsPerCount() is { } factor
            && job.Connect<HartDevice>(job.Rig.File.Transmitter) is { } device
        )
        {
            read = () =>
                device.Driver.ReadPressure() is var measured
                    ? (measured.Value / factor, device.Source("output", measured.Raw))
                    : default;
        }
    }

    public string Unit { get; }

    /// <summary>The value of a faultless instrument, with no head.</summary>
    public decimal Ideal(SpanPlan span, decimal pressure)
    {
        if (transmitter is null)
        {
            return pressure;
        }

        var part = (pressure - span.Lower) / (span.Upper - span.Lower);
        part =
            transmitter.Characteristic == Transmitter.Types.Characteristic.SquareRoot
                ? (decimal)Math.Sqrt((double)Math.Max(0, part))
                : part;
        return (
                Numbers.Exact(transmitter.Output.Lower)
                + (part * (Numbers.Exact(transmitter.Output.Upper) - Numbers.Exact(transmitter.Output.Lower)))
            ) * scale;
    }

    /// <summary>The value; null while it still moves, as a damped transmitter's does after the pressure has come to rest.</summary>
    public (decimal Value, ReadingSource? Source)? Read(SpanPlan span, PointName point, PressureLine line)
    {
        var (ideal, width) = (Ideal(span, point.Value), Math.Abs(Ideal(span, span.Upper) - Ideal(span, span.Lower)));
        if (read is null)
        {
            var question = Dialogue.Question(
                transmitter is null ? "ask.indication" : "ask.output",
                point.Value,
                job.Unit,
                Unit
            ) with
            {
                Expected = ToDecimals(ideal, 6),
            };
            return (
                job.Dialogue.Watching(() => line.Watch())
                    .Number(
                        question,
                        ToDecimals(ideal - (2 * width), 6),
                        ToDecimals(ideal + (2 * width), 6),
                        width / 20
                    ),
                null
            );
        }

        var first = read();
        job.Pause(TimeSpan.FromSeconds(1));
        var second = read();
        return Math.Abs(second.Value - first.Value) <= width * line.Stability ? second : null;
    }

    /// <summary>A reading, as the part of a record that holds only it.</summary>
    public Record Reading(SpanPlan span, PointName point, decimal actual, decimal value)
    {
        if (transmitter is null)
        {
            return new()
            {
                RedOil = new()
                {
                    Readings =
                    {
                        new RedOil.Types.Reading
                        {
                            Cycle = point.Cycle,
                            Stroke = point.Stroke,
                            Pressure = ToDouble(point.Value),
                            ActualPressure = ToDouble(actual),
                            Indication = ToDouble(value),
                        },
                    },
                },
            };
        }

        var reading = new Transmitter.Types.Reading
        {
            Cycle = point.Cycle,
            Stroke = point.Stroke,
            Pressure = ToDouble(point.Value),
            ActualPressure = ToDouble(actual),
        };
        if (Unit == transmitter.Output.Unit)
        {
            reading.Output = ToDouble(value);
        }
        else
        {
            reading.VoltageV = ToDouble(value);
        }

        var part = new Transmitter.Types.Span { Lower = ToDouble(span.Lower), Upper = ToDouble(span.Upper) };
        (job.Options.AsFound ? part.AsFound : part.Readings).Add(reading);
        return new() { Transmitter = new() { Spans = { part } } };
    }

    public void Release() => meter?.Release();

    /// <summary>HART gives a pressure. That is the output only if the output's ends are the span's, in some unit.</summary>
    private decimal? PascalsPerCount()
    {
        var (lower, upper) = transmitter!.Spans switch
        {
            [] => (job.Record.Instrument.Range.Lower, job.Record.Instrument.Range.Upper),
            [var only] => (only.Lower, only.Upper),
            _ => (0, 0),
        };
        return Array.Find<decimal?>([1, 100, 1000, 100_000, 1_000_000], factor =>
            Numbers.Exact(transmitter.Output.Lower) * factor == Numbers.Exact(lower) * job.PascalsPerUnit
            && Numbers.Exact(transmitter.Output.Upper) * factor == Numbers.Exact(upper) * job.PascalsPerUnit
        );
    }
}
