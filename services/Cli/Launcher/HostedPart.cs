using Calibration.ServiceDefaults.Hosting;
using Calibration.ServiceDefaults.Operations;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Logging;

namespace Calibration.Cli.Launcher;

/// <summary>A host in this process.</summary>
internal sealed class HostedPart(string name, ServiceSettings settings, LogLevel least, Action<LogLevel, string> log)
    : IPart
{
    private WebApplication? app;

    public string Name => name;

    public int? ProcessId => app is null ? null : Environment.ProcessId;

    public IServiceProvider Services => Running.Services;

    /// <summary>Set when the host stops, which it does by itself if its background work fails.</summary>
    public CancellationToken Stopping => Running.Lifetime.ApplicationStopping;

    private WebApplication Running
    {
        get
        {
            if (app is not { } found)
            {
                throw new InvalidOperationException($"{name} is not running.");
            }

            return found;
        }
    }

    public async Task StartAsync(CancellationToken cancellation = default)
    {
        if (app is not null)
        {
            return;
        }

        var lines = new LogLines(name, settings, log);
        try
        {
            // Building takes a while and never yields, and the other hosts are waiting to begin.
            app = await Task.Run(
                () =>
                    Hosts.Build(
                        name,
                        settings with
                        {
                            Logging = logging => logging.SetMinimumLevel(least).AddProvider(lines),
                        }
                    ),
                cancellation
            );
            await app.StartAsync(cancellation);
        }
        catch (Exception error)
        {
            await (Interlocked.Exchange(ref app, null)?.DisposeAsync() ?? default);
            cancellation.ThrowIfCancellationRequested();
            log(LogLevel.Warning, lines.Redact(error.ToString()));
            throw new LaunchException("host-failed", name, lines.Redact(error.GetBaseException().Message));
        }
    }

    public async Task StopAsync()
    {
        if (Interlocked.Exchange(ref app, null) is { } running)
        {
            await using (running)
            {
                // What a host cannot put away, as when its database is gone, it has logged; the next start recovers it.
                await running.StopAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    public Task KillAsync() =>
        throw new NotSupportedException($"{name} has no process of its own in the embedded layout.");
}
