using AsyncKeyedLock;

namespace Calibration.ServiceDefaults.Store;

/// <summary>Locks by name, within one host.</summary>
public sealed class KeyedLock : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly AsyncKeyedLocker<string> locker = new();

    /// <exception cref="Api.RefusalException">CONFLICT, if others hold the name for too long.</exception>
    public async Task<IDisposable> TakeAsync(string name)
    {
        if (await locker.LockOrNullAsync(name, Patience) is not { } held)
        {
            throw Refuse.Aborted("", "conflict");
        }

        return held;
    }

    public void Dispose() => locker.Dispose();
}
