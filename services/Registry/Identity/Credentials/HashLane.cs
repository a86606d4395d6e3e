namespace Calibration.Registry.Identity.Credentials;

/// <summary>Bounds how many passwords are hashed at once, and how many wait, so that readings keep their share of the processor.</summary>
internal sealed class HashLane : IDisposable
{
    private const int MostWaiting = 200;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(25);

    private readonly SemaphoreSlim places = new(Math.Clamp(Environment.ProcessorCount / 2, 1, 4));
    private int present;

    /// <exception cref="RefusalException">UNAVAILABLE, if too many are waiting.</exception>
    public async Task<T> RunAsync<T>(Func<Task<T>> work, CancellationToken cancellation = default)
    {
        try
        {
            if (Interlocked.Increment(ref present) > MostWaiting || !await places.WaitAsync(Patience, cancellation))
            {
                throw Refuse.Unavailable("passwords_busy");
            }

            try
            {
                return await work();
            }
            finally
            {
                places.Release();
            }
        }
        finally
        {
            Interlocked.Decrement(ref present);
        }
    }

    public void Dispose() => places.Dispose();
}
