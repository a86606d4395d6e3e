using Calibration.Bench.Drivers;
using Calibration.Bench.Runs;
using Calibration.Contracts.Benches;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using static Calibration.Metrology.Rounding;

namespace Calibration.Bench.Series;

/// <summary>What the instrument under test gave at a point.</summary>
/// <param name="Value">Its signal or indication.</param>
/// <param name="Source">The bench instrument that read it; null if the operator did.</param>
/// <param name="Untapped">A dial's indication before it was tapped.</param>
internal sealed record PointReading(decimal Value, ReadingSource? Source = null, decimal? Untapped = null);

/// <summary>Reads the instrument under test: by a meter or by HART where the bench has that, and otherwise through the operator.</summary>
internal sealed class OutputReader
{
    private readonly Job job;
    private readonly SeriesInstrument instrument;
    private readonly Func<PointReading>? read;
    private readonly IMeter? meter;

    public OutputReader(Job job, SeriesInstrument instrument, List<SpanPlan> spans, bool isShared)
    {
        (this.job, this.instrument) = (job, instrument);
        if (instrument.Signal is { Unit: "digital" } digital)
        {
            // The set-up names one HART device, which cannot stand for several instruments.
            read = isShared ? null : ByHart(digital, spans);
        }
        else if (
            instrument.Signal is { } signal
            && job.Connect<IMeter>(job.Rig.File.Meter, job.Record.Meter) is { } connected
        )
        {
            meter = connected.Driver;
            var largest = Numbers.Exact(Math.Max(Math.Abs(signal.Lower), Math.Abs(signal.Upper)));
            read = () =>
            {
                var measured = signal.Unit == "mA" ? meter.ReadCurrent() : meter.ReadVoltage(largest);
                return new(measured.Value, connected.Source("output", measured.Raw));
            };
        }
    }

    /// <summary>True if the bench's meter reads it, and so must be connected to it.</summary>
    public bool UsesMeter => meter is not null;

    public string Unit => instrument.Signal?.Unit ?? job.Unit;

    /// <summary>The value of a faultless instrument, with no head.</summary>
    public decimal Ideal(SpanPlan span, decimal pressure) =>
        instrument.Signal is { } signal
            ? ToDecimals(Numbers.Exact(signal.At((double)((pressure - span.Lower) / span.Width))), 10)
            : pressure;

    /// <summary>The reading; null while it still moves, as a damped instrument's does after the pressure has come to rest.</summary>
    public PointReading? Read(SpanPlan span, PointName point, PressureLine line)
    {
        var width = Math.Abs(Ideal(span, span.Upper) - Ideal(span, span.Lower));
        if (read is not null)
        {
            var first = read();
            job.Pause(TimeSpan.FromSeconds(1));
            var second = read();
            return Math.Abs(second.Value - first.Value) <= width * line.Stability ? second : null;
        }

        if (instrument.IsTapped)
        {
            var untapped = Ask("ask.untapped");
            return new(Ask("ask.tapped"), Untapped: untapped);
        }

        return new(Ask(instrument.HasScale ? "ask.indication" : "ask.output"));

        decimal Ask(string id)
        {
            var ideal = Ideal(span, point.Value);
            var question = Dialogue.Question(id, point.Value, job.Unit, Unit) with { Expected = ToDecimals(ideal, 6) };
            var (least, most) = (ToDecimals(ideal - (2 * width), 6), ToDecimals(ideal + (2 * width), 6));
            return job.Dialogue.Watching(() => line.Watch()).Number(question, least, most, surprising: width / 20);
        }
    }

    public void Release() => meter?.Release();

    /// <summary>HART gives a pressure. That is the signal only if the signal's ends are those of the one span, in some unit.</summary>
    private Func<PointReading>? ByHart(SeriesSignal signal, List<SpanPlan> spans)
    {
        var unit = PressureUnit.All.FirstOrDefault(unit =>
            spans is [var span]
            && Numbers.Exact(signal.Lower) * unit.Pascals == span.Lower * job.PascalsPerUnit
            && Numbers.Exact(signal.Upper) * unit.Pascals == span.Upper * job.PascalsPerUnit
        );
        if (unit is null || job.Connect<HartDevice>(job.Rig.File.Hart) is not { } device)
        {
            return null;
        }

        return () =>
        {
            var measured = device.Driver.ReadPressure();
            return new(measured.Value / unit.Pascals, device.Source("output", measured.Raw));
        };
    }
}
