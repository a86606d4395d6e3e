namespace Calibration.Services.Tests.Fixtures;

/// <summary>A clock whose date a test sets. Timers and timeouts stay real, so polling and sweeping go on.</summary>
public sealed class FakeClock(DateTimeOffset start) : TimeProvider
{
    private long ticks = start.UtcTicks;

    public override DateTimeOffset GetUtcNow() => new(Interlocked.Read(ref ticks), TimeSpan.Zero);

    public void Set(DateTimeOffset now) => Interlocked.Exchange(ref ticks, now.UtcTicks);

    public void Advance(TimeSpan span) => Interlocked.Add(ref ticks, span.Ticks);
}
