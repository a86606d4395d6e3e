namespace Calibration.Bench.Simulators;

/// <summary>
/// Time that passes when a run waits, or when a simulator keeps a reply back, and otherwise only creeps. So a series takes
/// a moment, and a busy computer causes no timeout.
/// </summary>
/// <param name="speed">How many times faster than life a wait passes.</param>
public sealed class SimulatedClock(double speed = double.PositiveInfinity) : BenchClock
{
    private long skipped;

    /// <inheritdoc/>
    public override TimeSpan Elapsed => TimeSpan.FromTicks(Interlocked.Read(ref skipped)) + (base.Elapsed / 20);

    /// <inheritdoc/>
    public override void Sleep(TimeSpan time, CancellationToken cancel)
    {
        base.Sleep(time / speed, cancel);
        Skip(time);
    }

    /// <summary>Lets time pass at once.</summary>
    public void Skip(TimeSpan time) => Interlocked.Add(ref skipped, time.Ticks);
}
