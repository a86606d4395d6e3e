using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace Calibration.Cli.Launcher.Processes;

/// <summary>A part that is a child process. If it ends without being told to, it is started again.</summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "The semaphore's wait handle is never asked for, so it holds nothing to release."
)]
internal sealed class ChildProcess(
    string name,
    Invocation invocation,
    DataFolder folder,
    Func<CancellationToken, Task<bool>> ready
) : IPart
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(45);

    private readonly SemaphoreSlim turn = new(1, 1);
    private readonly ProcessRecord record = new(Path.Combine(folder.Folder("run"), name + ".pid"));
    private readonly string log = folder.LogOf(name);
    private Process? process;
    private CancellationTokenSource? supervision;

    public string Name => name;

    public int? ProcessId => process is { HasExited: false } running ? running.Id : null;

    /// <summary>How many times a start is tried before its failure is reported.</summary>
    public int Attempts { get; init; } = 1;

    public async Task StartAsync(CancellationToken cancellation = default)
    {
        await turn.WaitAsync(cancellation);
        try
        {
            await LaunchAsync(cancellation);
            if (supervision is null)
            {
                supervision = new();
                _ = SuperviseAsync(supervision.Token);
            }
        }
        finally
        {
            turn.Release();
        }
    }

    public Task StopAsync() => EndAsync(invocation.StopSignal);

    public Task KillAsync() => EndAsync(ProcessSignal.Kill);

    private async Task LaunchAsync(CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            if (ProcessId is null)
            {
                await record.EndLeftoverAsync(invocation.StopSignal, Patience, cancellation);
                new LogFile(log).Turn();
                process = await invocation.StartAsync(log);
                record.Write(process.Id);
            }

            var started = process!;
            if (!await Parts.UntilAsync(async deadline => started.HasExited || await ready(deadline), cancellation))
            {
                throw new LaunchException("not-ready", name, log, Invocation.TailOf(log));
            }

            if (!started.HasExited)
            {
                return;
            }

            if (attempt >= Attempts)
            {
                throw new LaunchException("program-failed", name, log, Invocation.TailOf(log));
            }

            await Task.Delay(TimeSpan.FromSeconds(1), cancellation);
        }
    }

    private async Task SuperviseAsync(CancellationToken ended)
    {
        try
        {
            for (var pause = 1; ; )
            {
                await process!.WaitForExitAsync(ended);
                await Task.Delay(TimeSpan.FromSeconds(pause), ended);
                await Console.Error.WriteLineAsync(LauncherTexts.Get("restarting", name, log).English);
                try
                {
                    await StartAsync(ended);
                    pause = 1;
                }
                catch (Exception error) when (error is LaunchException or IOException)
                {
                    await Console.Error.WriteLineAsync(error.Message);
                    pause = Math.Min(2 * pause, 60);
                }
            }
        }
        catch (OperationCanceledException)
        {
            // It has been told to end.
        }
    }

    private async Task EndAsync(ProcessSignal signal)
    {
        // First to interrupt a restart that holds the turn, and again for a start that was under way.
        supervision?.Cancel();
        await turn.WaitAsync();
        try
        {
            supervision?.Cancel();
            supervision = null;
            if (process is { HasExited: false } running)
            {
                var exit = running.WaitForExitAsync();
                if (signal != ProcessSignal.Kill)
                {
                    signal.SendTo(running.Id);
                    await exit.WaitAsync(Patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                }

                running.Kill(entireProcessTree: true);
                await exit;
            }

            if (process is not null)
            {
                record.Erase();
                process = null;
            }
        }
        finally
        {
            turn.Release();
        }
    }
}
