namespace Calibration.Bench;

/// <summary>The time by which a run waits and a link gives up.</summary>
public class BenchClock
{
    private readonly long origin = TimeProvider.System.GetTimestamp();

    /// <summary>The time since the clock was made. Setting the computer's clock does not move it.</summary>
    public virtual TimeSpan Elapsed => TimeProvider.System.GetElapsedTime(origin);

    /// <summary>Waits.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled, before or during the wait.</exception>
    public virtual void Sleep(TimeSpan time, CancellationToken cancel)
    {
        cancel.WaitHandle.WaitOne(time);
        cancel.ThrowIfCancellationRequested();
    }
}
