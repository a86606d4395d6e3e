using Calibration.ServiceDefaults.Hosting;
using Calibration.ServiceDefaults.Operations;
using JasperFx;
using Marten;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Npgsql;

namespace Calibration.ServiceDefaults.Store;

/// <summary>
/// Waits for the database, and adds what the schema lacks; it never drops anything. Hosts that share tables take turns, from
/// here until Wolverine has made its own.
/// </summary>
internal sealed partial class SchemaStartup(
    NpgsqlDataSource database,
    IDocumentStore store,
    ServiceIdentity service,
    ServiceSettings settings,
    ILogger<SchemaStartup> logger
) : IHostedLifecycleService, IAsyncDisposable
{
    private NpgsqlConnection? turn;

    public async Task StartingAsync(CancellationToken cancellationToken)
    {
        turn = await ConnectAsync(cancellationToken);
        await LockAsync(turn, service.Name, cancellationToken);
        await store.Storage.ApplyAllConfiguredChangesToDatabaseAsync(AutoCreate.CreateOrUpdate);
        await Maintenance.RequireWholeAsync(turn, service.Name, cancellationToken);
        if (settings.Broker is null)
        {
            await LockAsync(turn, StoreSetup.QueueSchema, cancellationToken);
        }
    }

    public Task StartedAsync(CancellationToken cancellationToken) => DisposeAsync().AsTask();

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref turn, null) is not { } connection)
        {
            return;
        }

        await using (connection)
        {
            // A connection that has broken meanwhile holds no lock.
            await using var unlock = new NpgsqlCommand("select pg_advisory_unlock_all()", connection);
            await ((Task)unlock.ExecuteNonQueryAsync()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    internal static async Task LockAsync(NpgsqlConnection turn, string name, CancellationToken cancellation)
    {
        await using var command = new NpgsqlCommand("select pg_advisory_lock(hashtextextended($1, 1))", turn)
        {
            CommandTimeout = 0,
        };
        command.Parameters.AddWithValue(name);
        await command.ExecuteNonQueryAsync(cancellation);
    }

    private async Task<NpgsqlConnection> ConnectAsync(CancellationToken cancellation)
    {
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                return await database.OpenConnectionAsync(cancellation);
            }
            catch (Exception error) when (Failures.IsOutage(error))
            {
                if (attempt % 20 == 0)
                {
                    LogWaiting(error.Message);
                }

                await Task.Delay(500, cancellation);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Waiting for the database: {Cause}")]
    private partial void LogWaiting(string cause);
}
