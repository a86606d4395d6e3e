namespace Calibration.Cli.Launcher;

/// <summary>A server or a replica of a service, which can be taken down and brought back at the same address.</summary>
public interface IPart
{
    string Name { get; }

    /// <summary>The id of its process, or null while it is down.</summary>
    int? ProcessId { get; }

    /// <summary>Starts it, unless it runs, and returns once it is ready.</summary>
    Task StartAsync(CancellationToken cancellation = default);

    /// <summary>Ends it in good order. It stays down until it is started.</summary>
    Task StopAsync();

    /// <summary>Ends it with SIGKILL. It stays down until it is started.</summary>
    /// <exception cref="NotSupportedException">It has no process of its own.</exception>
    Task KillAsync();
}

public static class Parts
{
    /// <summary>Stops the part in good order, and starts it again.</summary>
    public static async Task RestartAsync(this IPart part, CancellationToken cancellation = default)
    {
        await part.StopAsync();
        await part.StartAsync(cancellation);
    }

    /// <summary>Waits until a part is ready, for as long as the slowest start on a busy machine may take.</summary>
    internal static async Task<bool> UntilAsync(
        Func<CancellationToken, Task<bool>> ready,
        CancellationToken cancellation
    )
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(TimeSpan.FromMinutes(10));
        try
        {
            while (!await ready(deadline.Token))
            {
                await Task.Delay(100, deadline.Token);
            }

            return true;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return false;
        }
    }
}
