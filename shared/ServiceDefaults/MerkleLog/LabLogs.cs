using System.Data;
using Calibration.ServiceDefaults.Hosting;
using Npgsql;

namespace Calibration.ServiceDefaults.MerkleLog;

/// <summary>This service's logs.</summary>
public sealed class LabLogs(
    NpgsqlDataSource database,
    Sequencer sequencer,
    LogKeys keys,
    ServiceIdentity service,
    ServiceSettings settings
)
{
    /// <summary>A lab's log and events as they stand now. Later writes do not show in it.</summary>
    /// <exception cref="Api.RefusalException">LOG_DAMAGED.</exception>
    public async Task<LogView> ViewAsync(string lab, CancellationToken cancellation)
    {
        var tables = await OpenAsync(lab, cancellation);
        try
        {
            var head = await tables.HeadAsync(cancellation);
            var queued = await tables.ReadAsync(
                $"select stream, min(first_version) from {service.Name}.log_queue where lab = $1 group by stream",
                [],
                row => (row.GetString(0), row.GetInt64(1)),
                cancellation
            );

            // Every query here is a range of an index, which the planner takes for a large part of the table.
            await tables.ExecuteAsync(
                """
                select $1, set_config('enable_seqscan', 'off', true), set_config('enable_bitmapscan', 'off', true),
                  set_config('jit', 'off', true)
                """,
                [],
                cancellation
            );
            return new(tables, head, queued.ToDictionary(), keys.Present, settings.Clock.GetUtcNow());
        }
        catch
        {
            await tables.DisposeAsync();
            throw;
        }
    }

    internal async Task<LogTables> OpenAsync(string lab, CancellationToken cancellation)
    {
        await sequencer.CatchUpAsync(lab, cancellation);
        return await LogTables.OpenAsync(
            database,
            IsolationLevel.RepeatableRead,
            keys,
            service.Name,
            lab,
            cancellation
        );
    }
}
