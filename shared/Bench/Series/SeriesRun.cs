using Calibration.Bench.Drivers;
using Calibration.Bench.Runs;
using Calibration.Bench.Setup;
using Calibration.Contracts.V1;

namespace Calibration.Bench.Series;

/// <summary>A series of pressures, up and down, with a reading at each. However it ends, the line is vented.</summary>
internal sealed class SeriesRun(List<SeriesGauge> gauges, Connected<IPressureController> controller)
{
    private const int Approaches = 3;
    private const int Attempts = 10;
    private readonly Job job = gauges[0].Job;
    private readonly List<SpanPlan> plans = gauges[0].Spans;
    private readonly TimeSpan dwell = gauges.Max(gauge => gauge.Instrument.Dwell);
    private readonly Vent vent = new(
        gauges[0].Job,
        controller.Driver,
        gauges[0].Instrument.IsAbsolute,
        gauges[0].Spans.Max(plan => plan.Width) * gauges[0].Job.PascalsPerUnit
    );
    private Connected<IPressureGauge> standard = new(controller.Driver, controller.Identity, controller.Simulated);
    private ControllerState? state;

    public static void Run(List<Job> jobs)
    {
        var gauges = jobs.ConvertAll(job => new SeriesGauge(job));
        if (gauges.Find(gauge => !gauge.CanShareWith(gauges[0])) is { } odd)
        {
            throw new BenchException(Fault.Setup, "series.unlike", odd.Serial, gauges[0].Serial);
        }

        if (jobs[0].Connect<IPressureController>(jobs[0].Rig.File.Controller) is not { } controller)
        {
            throw new BenchException(Fault.Setup, "series.no_controller");
        }

        // With nothing left to measure it still vents: the run before may have been killed at its last point.
        new SeriesRun(gauges, controller).Run();
    }

    private List<PointName> Due(SpanPlan plan) =>
        [.. plan.Points.Where(point => gauges.Exists(gauge => gauge.Needs(plan, point)))];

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

            foreach (var named in gauges.Select(gauge => gauge.Job.Record.Standard).DistinctBy(named => named?.Serial))
            {
                job.Match(standard.Identity, named);
            }

            gauges.ForEach(gauge => gauge.Begin(isShared: gauges.Count > 1));
            foreach (var plan in plans.Where(plan => Due(plan).Count > 0))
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
            Vent.Try(() => gauges.Find(gauge => gauge.Output?.UsesMeter == true)?.Output!.Release());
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
        if (
            state.CorrectsHead
            && job.Rig.File.Standard is null
            && gauges.Exists(gauge => gauge.Instrument.Head is { HeightM: not 0 })
        )
        {
            throw new BenchException(Fault.Setup, "series.head_twice");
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

        var (line, due) = (new PressureLine(job, controller.Driver, vent, plan), Due(plan));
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
        var preloads = gauges.Max(gauge => gauge.Instrument.Preloads);
        for (var preload = 1; preload <= preloads; preload++)
        {
            job.Dialogue.Tell("series.preload", preload, preloads, highest, job.Unit);
            line.Approach(highest * job.PascalsPerUnit);
            line.Dwell(dwell);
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
        var unread = new Queue<SeriesGauge>(gauges.Where(gauge => gauge.Needs(plan, point)));
        for (var approach = 1; approach <= Approaches; approach++)
        {
            if (!onStroke || approach > 1)
            {
                line.Turn(origin * job.PascalsPerUnit, point.Stroke == Stroke.Up);
                line.Dwell(point.Stroke == Stroke.Down ? dwell : TimeSpan.Zero);
            }

            if (point.Value != origin)
            {
                line.Approach(point.Value * job.PascalsPerUnit);
            }

            while (unread.Count > 0 && TryRead(unread.Peek(), plan, point, line))
            {
                unread.Dequeue();
            }

            if (unread.Count == 0)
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
    private bool TryRead(SeriesGauge gauge, SpanPlan plan, PointName point, PressureLine line)
    {
        if (gauges.Count > 1 && gauge.Output!.UsesMeter)
        {
            job.Dialogue.Watching(() => line.Watch()).Line(Dialogue.Question("ask.connect_meter", gauge.Serial));
        }
        else if (gauges.Count > 1)
        {
            job.Dialogue.Tell("series.next_gauge", gauge.Serial);
        }

        for (var attempt = 0; !line.Overshot; attempt++)
        {
            if (attempt == Attempts)
            {
                throw new BenchException(Fault.Pressure, "series.restless", point.Value, job.Unit);
            }

            var before = standard.Driver.ReadPressure();
            var reading = gauge.Output!.Read(plan, point, line);
            var after = standard.Driver.ReadPressure();
            var held = line.Holds() && Math.Abs(after.Value - before.Value) <= line.Span * line.Stability;
            if (held && reading is not null)
            {
                gauge.Store(plan, point, (before.Value + after.Value) / 2, reading, Sources(before, reading, after));
                return true;
            }

            job.Dialogue.Tell("series.moved");
            line.Settle();
        }

        return false;
    }

    private IEnumerable<ReadingSource> Sources(Measured before, PointReading reading, Measured after)
    {
        ReadingSource?[] sources =
        [
            standard.Source("actualPressure", before.Raw),
            reading.Source,
            standard.Source("actualPressure", after.Raw),
            vent.Standard is null && state!.Settings.Length > 0 ? controller.Source("settings", state.Settings) : null,
        ];
        return sources.OfType<ReadingSource>();
    }
}
