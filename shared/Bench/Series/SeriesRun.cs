using Calibration.Bench.Drivers;
using Calibration.Bench.Runs;
using Calibration.Bench.Setup;
using Calibration.Contracts.Benches;
using Calibration.Contracts.V1;
using static Calibration.Metrology.Rounding;

namespace Calibration.Bench.Series;

/// <summary>A series of pressures, up and down, with a reading at each. However it ends, the line is vented.</summary>
internal sealed class SeriesRun(
    Job job,
    SeriesMethod method,
    SeriesInstrument instrument,
    List<SpanPlan> plans,
    Connected<IPressureController> controller
)
{
    private const int Approaches = 3;
    private const int Attempts = 10;
    private readonly Vent vent = new(
        job,
        controller.Driver,
        instrument.IsAbsolute,
        plans.Max(plan => plan.Width) * job.PascalsPerUnit
    );
    private Connected<IPressureGauge> standard = new(controller.Driver, controller.Identity, controller.Simulated);
    private OutputReader? output;
    private ControllerState? state;
    private int done = plans.Sum(plan => plan.Points.Count - Due(job, plan).Count);

    public static void Run(Job job, SeriesMethod method)
    {
        if (method.LackingField(job.Record) is { } field)
        {
            throw Job.Lacks(field);
        }

        if (method.Holding(job.Record, [], job.Options.AsFound) is null)
        {
            throw new BenchException(Fault.Setup, "series.no_as_found", job.Record.Procedure);
        }

        var plans = SeriesPlan.Of(job, method);
        if (job.Connect<IPressureController>(job.Rig.File.Controller) is not { } controller)
        {
            throw new BenchException(Fault.Setup, "series.no_controller");
        }

        // With nothing left to measure it still vents: the run before may have been killed at its last point.
        new SeriesRun(job, method, method.Describe(job.Record), plans, controller).Run();
    }

    private static List<PointName> Due(Job job, SpanPlan plan) =>
        [.. plan.Points.Where(point => !plan.Done.Contains(point) || job.Options.Again.Contains(point))];

    private void Run()
    {
        var measurable = true;
        try
        {
            // A killed run leaves the controller controlling, and its unit must not be changed under it.
            controller.Driver.Vent();
            Prepare(plans.MaxBy(plan => plan.Width)!);
            if (job.Connect<IPressureGauge>(job.Rig.File.Standard) is { } separate)
            {
                (standard, vent.Standard) = (separate, separate.Driver);
            }

            job.Match(standard.Identity, job.Record.Standard);
            output = new(job, instrument, plans);
            job.Room.RecordsChange = instrument.WatchesTemperatureChange;
            job.Begin();
            NoteSpans();
            foreach (var plan in plans.Where(plan => Due(job, plan).Count > 0))
            {
                Measure(plan);
            }
        }
        catch (BenchException refusal) when (refusal.Fault == Fault.Setup && state is null)
        {
            // The controller reads another kind of pressure, so it cannot show a vent. Nothing was set.
            measurable = false;
            throw;
        }
        finally
        {
            Vent.Try(controller.Driver.Vent);
            if (measurable)
            {
                job.Dialogue.Tell("series.venting");
                job.Dialogue.Tell(vent.Confirm() ? "series.vented" : "series.not_vented");
            }

            Vent.Try(controller.Driver.Release);
            Vent.Try(() => output?.Release());
        }
    }

    private void Prepare(SpanPlan plan)
    {
        state = controller.Driver.Prepare(new(vent.Absolute, plan.Width * job.PascalsPerUnit));
        vent.KnowBarometer(state.BarometerPa);
        RangeGuard.Require(
            job,
            plan.Points,
            state.LowestPa / job.PascalsPerUnit,
            state.HighestPa / job.PascalsPerUnit,
            "word.controller"
        );
        if (state.CorrectsHead && job.Rig.File.Standard is null && instrument.Head is { HeightM: not 0 })
        {
            throw new BenchException(Fault.Setup, "series.head_twice");
        }
    }

    /// <summary>
    /// A record that has spans is planned for those alone, so all go in before the first reading, for a resumed run to
    /// find.
    /// </summary>
    private void NoteSpans()
    {
        if (plans.Count > 1 && method.SpansOf(job.Record, asFound: false).Count() < plans.Count)
        {
            job.Store(method.Holding(job.Record, plans.Select(plan => plan.With()), asFound: false)!, []);
        }
    }

    private void Measure(SpanPlan plan)
    {
        if (!vent.Confirm())
        {
            throw new BenchException(Fault.Pressure, "series.not_at_rest");
        }

        if (plans.Count > 1)
        {
            var question = Dialogue.Question("ask.span", plan.Lower, plan.Upper, job.Unit);
            job.Dialogue.Line(question with { Expected = plan.Upper });
            Prepare(plan);
        }

        var (line, due) = (new PressureLine(job, controller.Driver, vent, plan), Due(job, plan));
        job.Dialogue.Tell("series.begins", due.Count, plan.Points.Count, plan.Lower, plan.Upper, job.Unit);
        Preload(plan, line);
        PointName? last = null;
        foreach (var point in due)
        {
            Take(plan, point, line, onStroke: last?.Cycle == point.Cycle && last.Stroke == point.Stroke);
            last = point;
        }
    }

    private void Preload(SpanPlan plan, PressureLine line)
    {
        var (lowest, highest) = (plan.Points.Min(point => point.Value), plan.Points.Max(point => point.Value));
        for (var preload = 1; preload <= instrument.Preloads; preload++)
        {
            job.Dialogue.Tell("series.preload", preload, instrument.Preloads, highest, job.Unit);
            line.Approach(highest * job.PascalsPerUnit);
            line.Dwell(instrument.Dwell);
            line.Approach(lowest * job.PascalsPerUnit);
        }
    }

    /// <summary>
    /// A stroke that is begun, resumed or spoilt starts from its own first point, so that the instrument's hysteresis
    /// is that of a whole stroke.
    /// </summary>
    private void Take(SpanPlan plan, PointName point, PressureLine line, bool onStroke)
    {
        var origin = plan.Points.First(other => other.Stroke == point.Stroke).Value;
        for (var approach = 1; approach <= Approaches; approach++)
        {
            if (!onStroke || approach > 1)
            {
                line.Turn(origin * job.PascalsPerUnit, point.Stroke == Stroke.Up);
                line.Dwell(point.Stroke == Stroke.Down ? instrument.Dwell : TimeSpan.Zero);
            }

            if (point.Value != origin)
            {
                line.Approach(point.Value * job.PascalsPerUnit);
            }

            if (TryRead(plan, point, line))
            {
                return;
            }

            job.Dialogue.Tell("series.overshot", point.Value, job.Unit);
            line.SlowDown();
        }

        throw new BenchException(Fault.Pressure, "series.overshoots", point.Value, job.Unit);
    }

    /// <summary>
    /// Reads the standard before and after the output, and keeps the three only if the pressure held. False if it
    /// passed its point.
    /// </summary>
    private bool TryRead(SpanPlan plan, PointName point, PressureLine line)
    {
        for (var attempt = 0; !line.Overshot; attempt++)
        {
            if (attempt == Attempts)
            {
                throw new BenchException(Fault.Pressure, "series.restless", point.Value, job.Unit);
            }

            var before = standard.Driver.ReadPressure();
            var reading = output!.Read(plan, point, line);
            var after = standard.Driver.ReadPressure();
            var held = line.Holds() && Math.Abs(after.Value - before.Value) <= line.Span * line.Stability;
            if (held && reading is not null)
            {
                Store(plan, point, before, reading, after);
                return true;
            }

            job.Dialogue.Tell("series.moved");
            line.Settle();
        }

        return false;
    }

    private void Store(SpanPlan plan, PointName point, Measured before, PointReading reading, Measured after)
    {
        var actual = ToDecimals((before.Value + after.Value) / 2 / job.PascalsPerUnit, 10);
        var row = new SeriesRow(point.Cycle, point.Stroke, ToDouble(point.Value), IsRead: true)
        {
            ActualPressure = ToDouble(actual),
            Value = ToDouble(reading.Value),
            Untapped = reading.Untapped is { } untapped ? ToDouble(untapped) : null,
        };
        ReadingSource?[] sources =
        [
            standard.Source("actualPressure", before.Raw),
            reading.Source,
            standard.Source("actualPressure", after.Raw),
            vent.Standard is null && state!.Settings.Length > 0 ? controller.Source("settings", state.Settings) : null,
        ];
        var reason = plan.Done.Contains(point) ? job.Options.Reason : "";
        job.Store(
            method.Holding(job.Record, [plan.With(row)], job.Options.AsFound)!,
            sources.OfType<ReadingSource>(),
            reason
        );

        var offBy = ToSignificant(reading.Value - output!.Ideal(plan, actual), 2);
        var total = plans.Sum(span => span.Points.Count);
        job.Dialogue.Tell(
            "series.point",
            ++done,
            total,
            point.Cycle,
            point.StrokeName,
            point.Value,
            job.Unit,
            ToSignificant(actual, 7),
            reading.Value,
            output.Unit,
            offBy
        );
    }
}
