using System.Data;
using Calibration.Ledger;
using Calibration.ServiceDefaults.Hosting;
using Calibration.ServiceDefaults.Store;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Npgsql;

namespace Calibration.ServiceDefaults.MerkleLog;

/// <summary>
/// Moves events' hashes from the queue into their lab's log, now and then and whenever the log is asked for. A batch is one
/// transaction under the lab's lock, so replicas take turns and a kill loses nothing.
/// </summary>
public sealed partial class Sequencer(
    NpgsqlDataSource database,
    LogKeys keys,
    KeyedLock locks,
    ServiceIdentity service,
    ILogger<Sequencer> logger
) : BackgroundService
{
    private const int WritesInBatch = 500;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(5);

    private readonly string schema = service.Name;

    /// <summary>Returns once every event that was committed before the call is in the log.</summary>
    /// <exception cref="Api.RefusalException">LOG_DAMAGED.</exception>
    public async Task CatchUpAsync(string lab, CancellationToken cancellation)
    {
        await using var newest = database.CreateCommand($"select max(id) from {schema}.log_queue where lab = $1");
        newest.Parameters.AddWithValue(lab);
        for (var last = await newest.ExecuteScalarAsync(cancellation) as long?; last is not null; )
        {
            last = await TakeBatchAsync(lab, last.Value, cancellation) < WritesInBatch ? null : last;
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var complaints = new HashSet<string>();
        using var timer = new PeriodicTimer(Pause);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            await TryAsync("", async () =>
            {
                await using var waiting = database.CreateCommand(
                    $"select array(select distinct lab from {schema}.log_queue)"
                );
                foreach (var lab in (string[])(await waiting.ExecuteScalarAsync(stoppingToken))!)
                {
                    await TryAsync(lab, () => CatchUpAsync(lab, stoppingToken));
                }
            });
        }

        // One lab's trouble holds up no other, and is told once.
        async Task TryAsync(string lab, Func<Task> work)
        {
            try
            {
                await work();
                complaints.Remove(lab);
            }
            catch (Exception error)
            {
                if (!stoppingToken.IsCancellationRequested && !Failures.IsOutage(error) && complaints.Add(lab))
                {
                    LogStalled(lab, error.Message);
                }
            }
        }
    }

    // A stream's next write is queued only after the one before it was committed, so ids keep each stream in order.
    private async Task<int> TakeBatchAsync(string lab, long last, CancellationToken cancellation)
    {
        using var turn = await locks.TakeAsync("log/" + lab);
        await using var log = await LogTables.OpenAsync(
            database,
            IsolationLevel.ReadCommitted,
            keys,
            schema,
            lab,
            cancellation
        );
        await log.ExecuteAsync(
            $"select pg_advisory_xact_lock(hashtextextended('{schema}/' || $1, 2))",
            [],
            cancellation
        );
        var head = await log.HeadAsync(cancellation);
        var writes = await log.ReadAsync(
            $"""
            with taken as (
              delete from {schema}.log_queue
              where id = any(array(
                select id from {schema}.log_queue where lab = $1 and id <= $2 order by id limit {WritesInBatch}))
              returning *)
            select stream, first_version, hashes, seal from taken order by id
            """,
            [last],
            row =>
                (
                    Row: new QueueRow(schema, lab, row.GetString(0), row.GetInt64(1), (byte[])row[2]),
                    Seal: (byte[])row[3]
                ),
            cancellation
        );
        if (writes.Count == 0)
        {
            return 0;
        }

        var first = head.Size;
        var entries = writes
            .Where(write => IsOurs(write.Row, write.Seal))
            .SelectMany(write =>
                write
                    .Row.Hashes.Chunk(Sha256.Length)
                    .Select((hash, index) => (write.Row.Stream, Version: write.Row.FirstVersion + index, Hash: hash))
            )
            .ToList();
        await log.ExecuteAsync(
            $"""
            insert into {schema}.log_entries (lab, place, stream, version, hash, nodes, type, actor, happened)
            select $1, $2 + n - 1, l.stream, l.version, l.hash, l.nodes,
              coalesce(e.type, ''), coalesce(e.headers ->> 'actor', ''), coalesce(e.headers ->> 'time', '')
            from unnest($3, $4, $5, $6) with ordinality l (stream, version, hash, nodes, n)
            left join lateral (
              select type, headers from {schema}.mt_events
              where tenant_id = $1 and stream_id = l.stream and version = l.version limit 1) e on true
            """,
            [
                first,
                Column(entry => entry.Stream),
                Column(entry => entry.Version),
                Column(entry => entry.Hash),
                Column(entry => head.Add(entry.Hash)),
            ],
            cancellation
        );
        await log.CommitAsync(head, cancellation);
        return writes.Count;

        T[] Column<T>(Func<(string Stream, long Version, byte[] Hash), T> value) => [.. entries.Select(value)];
    }

    private bool IsOurs(QueueRow row, byte[] seal)
    {
        var ours = keys.IsSealed(row.ToBytes(), seal);
        if (!ours)
        {
            LogForged(row.Lab, row.Stream, row.FirstVersion);
        }

        return ours;
    }

    [LoggerMessage(LogLevel.Error, "The log of '{Lab}' takes no more events: {Cause}")]
    private partial void LogStalled(string lab, string cause);

    [LoggerMessage(
        LogLevel.Error,
        "The queue of {Lab} had a row for {Stream} from version {Version} that no service wrote. It is not logged"
    )]
    private partial void LogForged(string lab, string stream, long version);
}
