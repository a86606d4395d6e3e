using Calibration.Bench.Drivers;
using Calibration.Bench.Runs;
using Calibration.Bench.Setup;

namespace Calibration.Bench.Series;

/// <summary>The pressure within one span, in Pa. Every set point goes through here, and none outside the span gets out.</summary>
internal sealed class PressureLine(Job job, IPressureController controller, Vent vent, SpanPlan plan)
{
    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(0.5);
    private readonly Criteria criteria = job.Rig.File.Criteria;
    private readonly decimal lower =
        Math.Max(plan.Lower, Numbers.Exact(job.Record.Instrument.Range.Lower)) * job.PascalsPerUnit;
    private readonly decimal upper =
        Math.Min(plan.Upper, Numbers.Exact(job.Record.Instrument.Range.Upper)) * job.PascalsPerUnit;
    private decimal aim = vent.AtmospherePa;
    private decimal part = 0.75m;
    private int side;
    private bool open = true;

    /// <summary>True if the pressure has passed its point since the approach began.</summary>
    public bool Overshot { get; private set; }

    /// <summary>The part of a span by which a stable value may wander.</summary>
    public decimal Stability
    {
        get
        {
            var classes = job.All.Select(one => one.Record.Instrument.AccuracyClass).Where(known => known > 0);
            var ofClass = Numbers.Exact(classes.DefaultIfEmpty().Min()) / 10;
            var usual = ofClass > 0 ? Math.Min(ofClass, criteria.TolerancePercent) : criteria.TolerancePercent;
            return (criteria.StabilityPercent ?? usual) / 100;
        }
    }

    public decimal Span => upper - lower;

    private decimal Tolerance => Span * criteria.TolerancePercent / 100;

    private decimal Near => open ? Math.Max(Tolerance, vent.TolerancePa) : Tolerance;

    /// <summary>
    /// Goes to where a stroke begins. The first point of a rising stroke is reached from below, if the range leaves
    /// room there.
    /// </summary>
    public void Turn(decimal pascals, bool rising)
    {
        if (rising && aim > Reachable(pascals))
        {
            Approach(Math.Max(lower, pascals - (Span / 20)));
        }

        Approach(pascals);
    }

    /// <summary>
    /// Goes to a pressure in stages, each a part of the way that is left, so that a controller's swing falls short of
    /// the point.
    /// </summary>
    public void Approach(decimal pascals)
    {
        var (from, target) = (aim, Reachable(pascals));
        (aim, side, Overshot) = (target, from >= lower && from <= upper ? Math.Sign(target - from) : 0, false);
        for (var rest = (target - from) * (1 - part); Math.Abs(rest) > Tolerance; rest *= 1 - part)
        {
            var stage = Metrology.Rounding.ToDecimals(target - rest, 2);
            if (stage >= lower && stage <= upper)
            {
                Set(stage);
                var near = Math.Max(Tolerance, Math.Abs(rest) / 4);
                Await(stage, near, near, Poll);
            }
        }

        // A controller with no vacuum pump cannot control to zero, and a vent cannot overshoot it.
        if (target == 0 && lower == 0 && !vent.Absolute)
        {
            controller.Vent();
            (open, side) = (true, 0);
        }
        else if (target != from || open)
        {
            Set(target);
        }

        Settle();
    }

    /// <summary>Stays at the pressure for a time, and watches it meanwhile.</summary>
    public void Dwell(TimeSpan time)
    {
        for (var end = job.Clock.Elapsed + time; job.Clock.Elapsed < end; Watch())
        {
            job.Pause(Poll * 4);
        }
    }

    /// <summary>Takes shorter stages from now on.</summary>
    public void SlowDown() => part = Math.Max(0.15m, part / 2);

    /// <summary>Waits until both the measurements and the controller say that the pressure is stable at its point.</summary>
    public void Settle() =>
        Await(aim, Near, Span * Stability, TimeSpan.FromSeconds((double)criteria.StableSeconds), () =>
            open || controller.IsStable()
        );

    /// <summary>Whether the pressure is still at its point, and has never passed it.</summary>
    public bool Holds() => Math.Abs(Watch() - aim) <= Near && !Overshot;

    /// <summary>Reads the controller, and stops the run if the pressure has left the range.</summary>
    public decimal Watch()
    {
        var pascals = controller.ReadPressure().Value;
        if (
            pascals > Math.Max(upper + Tolerance, vent.AtmospherePa + vent.TolerancePa)
            || pascals < Math.Min(lower - Tolerance, vent.AtmospherePa - vent.TolerancePa)
        )
        {
            throw new BenchException(Fault.Pressure, "series.left_range", InUnit(pascals), job.Unit);
        }

        Overshot |= side * (pascals - aim) > Tolerance;
        return pascals;
    }

    /// <summary>No pump reaches absolute zero. The regulations allow 1 % of the span, and the reading holds the actual pressure.</summary>
    private decimal Reachable(decimal pascals) => vent.Absolute ? Math.Max(pascals, Span / 200) : pascals;

    private void Set(decimal pascals)
    {
        if (pascals < lower || pascals > upper)
        {
            throw new BenchException(Fault.Pressure, "series.left_range", InUnit(pascals), job.Unit);
        }

        controller.Control(pascals);
        open = false;
    }

    private void Await(decimal pascals, decimal near, decimal wander, TimeSpan time, Func<bool>? agrees = null)
    {
        var deadline = job.Clock.Elapsed + TimeSpan.FromSeconds((double)criteria.PatienceSeconds);
        var calm = new List<(TimeSpan Time, decimal Pascals)>();
        while (true)
        {
            var now = Watch();
            calm.RemoveRange(0, calm.FindLastIndex(earlier => Math.Abs(earlier.Pascals - now) > wander) + 1);
            calm.Add((job.Clock.Elapsed, now));
            if (Math.Abs(now - pascals) > near)
            {
                calm.Clear();
            }
            else if (calm[^1].Time - calm[0].Time >= time && (agrees?.Invoke() ?? true))
            {
                Compare(now);
                return;
            }

            if (job.Clock.Elapsed > deadline)
            {
                throw new BenchException(
                    Fault.Pressure,
                    "series.unstable",
                    InUnit(pascals),
                    job.Unit,
                    criteria.PatienceSeconds,
                    InUnit(now)
                );
            }

            job.Pause(Poll);
        }
    }

    /// <summary>A standard that disagrees means a closed valve or a controller that misreads, and then nothing guards the range.</summary>
    private void Compare(decimal pascals)
    {
        if (vent.Standard?.ReadPressure().Value is { } other && Math.Abs(other - pascals) > Span / 50)
        {
            throw new BenchException(Fault.Pressure, "series.disagree", InUnit(pascals), InUnit(other), job.Unit);
        }
    }

    private decimal InUnit(decimal pascals) => pascals / job.PascalsPerUnit;
}
