using Calibration.ServiceDefaults.Hosting;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;
using Wolverine.Runtime;

namespace Calibration.ServiceDefaults.Messaging;

/// <summary>
/// Starts Wolverine, which cannot start without its broker, as soon as the broker answers. The host does not wait for that, so
/// a service that is restarted during an outage still takes readings.
/// </summary>
internal sealed partial class BrokerStartup(
    IWolverineRuntime runtime,
    ServiceSettings settings,
    IHostApplicationLifetime lifetime,
    ILogger<BrokerStartup> logger
) : IHostedService
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private Task starting = Task.CompletedTask;
    private volatile bool started;

    private IHostedService Wolverine => (IHostedService)runtime;

    /// <summary>Once it has started, the outbox holds facts through any outage. Until then they cannot be routed.</summary>
    /// <exception cref="Api.RefusalException">UNAVAILABLE.</exception>
    public void RequireStarted()
    {
        if (settings.Broker is not null && !started)
        {
            throw Refuse.Unavailable("broker_unavailable");
        }
    }

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        if (await SilenceAsync(cancellationToken) is { } cause)
        {
            LogWaiting(cause);

            // Now, while this replica has its turn at the schema.
            await runtime.Storage.Admin.MigrateAsync();
            starting = WatchAsync(StartLateAsync(lifetime.ApplicationStopping));
            return;
        }

        // The broker may go away this very moment, and Wolverine then tries for minutes.
        var start = StartWolverineAsync(cancellationToken);
        while (await Task.WhenAny(start, Task.Delay(Patience, CancellationToken.None)) != start)
        {
            if (await SilenceAsync(cancellationToken) is not null)
            {
                starting = WatchAsync(start);
                return;
            }
        }

        await start;
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        await starting.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (started)
        {
            await Wolverine.StopAsync(cancellationToken);
        }
    }

    private async Task StartLateAsync(CancellationToken stopping)
    {
        do
        {
            await Task.Delay(TimeSpan.FromSeconds(1), stopping);
        } while (await SilenceAsync(stopping) is not null);

        await StartWolverineAsync(stopping);
        LogConnected();
    }

    private async Task StartWolverineAsync(CancellationToken cancellation)
    {
        await Wolverine.StartAsync(cancellation);
        started = true;
    }

    // Wolverine cannot be started twice, so after a failure the process ends, and whatever runs it starts another.
    private async Task WatchAsync(Task start)
    {
        try
        {
            await start;
        }
        catch (Exception error) when (!lifetime.ApplicationStopping.IsCancellationRequested)
        {
            LogFailed(error);
            lifetime.StopApplication();
        }
    }

    /// <summary>
    /// Why the broker does not answer; null if it does. An open port may be only a proxy's. A wrong password is no
    /// outage, and is thrown.
    /// </summary>
    private async Task<string?> SilenceAsync(CancellationToken cancellation)
    {
        var broker = new ConnectionFactory
        {
            Uri = settings.Broker!,
            AutomaticRecoveryEnabled = false,
            RequestedConnectionTimeout = Patience,
            HandshakeContinuationTimeout = Patience,
        };
        try
        {
            await using var connection = await broker.CreateConnectionAsync(cancellation);
            await connection.AbortAsync(cancellation);
            return null;
        }
        catch (Exception error)
            when (!cancellation.IsCancellationRequested && error.InnerException is not AuthenticationFailureException)
        {
            return $"{settings.Broker!.Authority}: {error.GetBaseException().Message}";
        }
    }

    [LoggerMessage(LogLevel.Warning, "Serving without RabbitMQ until it answers at {Cause}")]
    private partial void LogWaiting(string cause);

    [LoggerMessage(LogLevel.Information, "RabbitMQ answers, and messages flow")]
    private partial void LogConnected();

    [LoggerMessage(LogLevel.Error, "Messaging could not start")]
    private partial void LogFailed(Exception error);
}
