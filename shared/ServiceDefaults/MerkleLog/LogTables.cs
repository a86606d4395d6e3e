using System.Globalization;
using System.Text;
using Calibration.Ledger;
using Calibration.ServiceDefaults.Api;
using Grpc.Core;
using Npgsql;

namespace Calibration.ServiceDefaults.MerkleLog;

/// <summary>One lab's log in one service, within one transaction.</summary>
internal sealed class LogTables(
    NpgsqlConnection connection,
    NpgsqlTransaction transaction,
    LogKeys keys,
    string service,
    string lab
) : IAsyncDisposable
{
    public string Service => service;

    public string Lab => lab;

    public static async Task<LogTables> OpenAsync(
        NpgsqlDataSource database,
        System.Data.IsolationLevel isolation,
        LogKeys keys,
        string service,
        string lab,
        CancellationToken cancellation
    )
    {
        var connection = await database.OpenConnectionAsync(cancellation);
        return new(
            connection,
            await connection.BeginTransactionAsync(isolation, CancellationToken.None),
            keys,
            service,
            lab
        );
    }

    /// <summary>The rows of a query. Its $1 is the lab, and the values follow.</summary>
    public async Task<List<T>> ReadAsync<T>(
        string sql,
        object[] values,
        Func<NpgsqlDataReader, T> read,
        CancellationToken cancellation
    )
    {
        await using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 300 };
        command.Parameters.AddRange(
            values.Prepend(lab).Select(value => new NpgsqlParameter { Value = value }).ToArray()
        );
        await using var reader = await command.ExecuteReaderAsync(cancellation);
        var rows = new List<T>();
        while (await reader.ReadAsync(cancellation))
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    public Task ExecuteAsync(string sql, object[] values, CancellationToken cancellation) =>
        ReadAsync(sql, values, _ => true, cancellation);

    /// <summary>
    /// The log as the service last left it. Its row is sealed, so the service never signs or extends a tree that
    /// someone else put there.
    /// </summary>
    /// <exception cref="RefusalException">LOG_DAMAGED.</exception>
    public async Task<MerkleFrontier> HeadAsync(CancellationToken cancellation)
    {
        var (size, edge, seal, entries) = (
            await ReadAsync(
                $"""
                select coalesce(size, 0), edge, seal,
                  coalesce((select max(place) + 1 from {service}.log_entries where lab = $1), 0)
                from (values (1)) one left join {service}.log_heads on lab = $1
                """,
                [],
                row => (row.GetInt64(0), row[1] as byte[], row[2] as byte[], row.GetInt64(3)),
                cancellation
            )
        )[0];
        if (entries > size || (edge is not null && !keys.IsSealed(HeadRow(size, edge), seal)))
        {
            throw Damaged();
        }

        return edge is null ? new() : new(size, edge);
    }

    public async Task CommitAsync(MerkleFrontier head, CancellationToken cancellation)
    {
        var edge = head.ToBytes();
        await ExecuteAsync(
            $"""
            insert into {service}.log_heads (lab, size, edge, seal) values ($1, $2, $3, $4)
            on conflict (lab) do update set size = $2, edge = $3, seal = $4
            """,
            [head.Size, edge, keys.Seal(HeadRow(head.Size, edge))],
            cancellation
        );
        await transaction.CommitAsync(cancellation);
    }

    public RefusalException Damaged() => Refuse.Of(StatusCode.DataLoss, "", "log_damaged", service);

    public ValueTask DisposeAsync() => connection.DisposeAsync();

    private byte[] HeadRow(long size, byte[] edge) =>
        [
            .. Encoding.UTF8.GetBytes(string.Create(CultureInfo.InvariantCulture, $"head\n{service}\n{lab}\n{size}\n")),
            .. edge,
        ];
}
