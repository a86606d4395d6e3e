using System.Runtime.CompilerServices;
using Calibration.Contracts.V1;
using Calibration.Ledger;
using JasperFx.Events;

namespace Calibration.ServiceDefaults.MerkleLog;

/// <summary>One lab's log and events in this service, at one moment.</summary>
public sealed class LogView : IAsyncDisposable
{
    private const int PageRows = 1000;

    private readonly LogTables tables;
    private readonly Dictionary<string, long> queued;

    internal LogView(
        LogTables tables,
        MerkleFrontier head,
        Dictionary<string, long> queued,
        Signer signer,
        DateTimeOffset now
    )
    {
        (this.tables, this.queued) = (tables, queued);
        Checkpoint = new()
        {
            Service = tables.Service,
            LabId = tables.Lab,
            Size = head.Size,
            Root = Convert.ToHexStringLower(head.Root),
            Time = ChainLink.FormatTime(now),
            Key = signer.Key,
        };
        Checkpoint.Signature = Convert.ToHexStringLower(signer.Sign(Checkpoint.Statement()));
    }

    public Checkpoint Checkpoint { get; }

    private string Schema => tables.Service;

    /// <summary>Every row, by stream and version. One page is read while the one before it is used, and no more are held.</summary>
    public async IAsyncEnumerable<List<HistoryRow>> PagesAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        for (var reading = PageAsync(("", long.MinValue), cancellation); reading is not null; )
        {
            var (rows, last) = await reading;
            reading = last is { } after ? Task.Run(() => PageAsync(after, cancellation), CancellationToken.None) : null;
            try
            {
                yield return rows;
            }
            finally
            {
                // The connection must be free before the view is disposed of.
                await ((Task?)reading ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    public ValueTask DisposeAsync() => tables.DisposeAsync();

    internal Task<List<HistoryRow>> StreamsAsync(string[] streams, CancellationToken cancellation) =>
        RowsAsync(stream => $"{stream} = any($2)", [streams], cancellation);

    /// <summary>The log's entries from a position on, in order.</summary>
    internal Task<List<(long Position, byte[] Hash, byte[] Nodes)>> EntriesAsync(
        long first,
        CancellationToken cancellation
    ) =>
        tables.ReadAsync(
            $"select place, hash, nodes from {Schema}.log_entries where lab = $1 and place >= $2 order by place limit {PageRows}",
            [first],
            row => (row.GetInt64(0), row.GetFieldValue<byte[]>(1), row.GetFieldValue<byte[]>(2)),
            cancellation
        );

    /// <summary>The hashes of some paths, in one query. A node that is lost is given as zeros, which prove nothing.</summary>
    internal async Task<List<string[]>> PathsAsync(
        IReadOnlyList<IReadOnlyList<Stretch>> paths,
        CancellationToken cancellation
    )
    {
        Stretch[] stretches = [.. paths.SelectMany(path => path).Distinct()];
        long[] places =
        [
            .. stretches.SelectMany(stretch => stretch.Subtrees()).Select(subtree => subtree.Last).Distinct(),
        ];
        var nodes =
            places.Length == 0
                ? []
                : (
                    await tables.ReadAsync(
                        $"select place, nodes from {Schema}.log_entries where lab = $1 and place = any($2)",
                        [places],
                        row => (row.GetInt64(0), row.GetFieldValue<byte[]>(1)),
                        cancellation
                    )
                ).ToDictionary();
        var hashes = stretches.ToDictionary(
            stretch => stretch,
            stretch => Convert.ToHexStringLower(stretch.Hash(Stored))
        );
        return [.. paths.Select(path => path.Select(stretch => hashes[stretch]).ToArray())];

        byte[] Stored(Subtree subtree) =>
            nodes.GetValueOrDefault(subtree.Last)?.Chunk(Sha256.Length).ElementAtOrDefault(subtree.Level)
            ?? new byte[Sha256.Length];
    }

    private async Task<(List<HistoryRow> Rows, (string, long)? Last)> PageAsync(
        (string Stream, long Version) after,
        CancellationToken cancellation
    )
    {
        // The page ends where the first of the two sides has filled it, so it is bounded even if the other was emptied.
        var ends = await tables.ReadAsync(
            $"""
            (select stream_id::text, version from {Schema}.mt_events
              where tenant_id = $1 and {After("stream_id")}
              order by stream_id, version offset {PageRows} limit 1)
            union all
            (select stream, version from {Schema}.log_entries
              where lab = $1 and {After("stream")}
              order by stream, version offset {PageRows} limit 1)
            order by 1, 2 limit 1
            """,
            [after.Stream, after.Version],
            row => (Stream: row.GetString(0), Version: row.GetInt64(1)),
            cancellation
        );
        return ends is [var last]
            ? (
                await RowsAsync(
                    stream => $"{After(stream)} and {stream} <= $4 and ({stream}, version) <= ($4, $5)",
                    [after.Stream, after.Version, last.Stream, last.Version],
                    cancellation
                ),
                last
            )
            : (await RowsAsync(After, [after.Stream, after.Version], cancellation), null);

        static string After(string stream) => $"({stream}, version) > ($2, $3)";
    }

    // Marten hides an archived event from the services, so here it is missing too. Its tombstones, which fill the
    // sequence numbers of failed writes, are no history. Events that came after the checkpoint are left out.
    private async Task<List<HistoryRow>> RowsAsync(
        Func<string, string> condition,
        object[] values,
        CancellationToken cancellation
    )
    {
        var rows = await tables.ReadAsync(
            $"""
            select {HistoryRow.Columns}
            from (
              select * from {Schema}.mt_events
              where tenant_id = $1 and not is_archived and (stream_id, type) <> ('{Tombstone.StreamKey}', 'tombstone')
                and {condition("stream_id")}) e
            full join (select * from {Schema}.log_entries where lab = $1 and {condition("stream")}) l
              on l.stream = e.stream_id and l.version = e.version
            order by 1, 2
            """,
            values,
            row => HistoryRow.Read(row, tables),
            cancellation
        );
        rows.RemoveAll(row =>
            row.LoggedHash is null && queued.TryGetValue(row.Stream, out var first) && row.Version >= first
        );
        return rows;
    }
}
