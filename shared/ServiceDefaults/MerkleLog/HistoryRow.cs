using System.Text.Json;
using Calibration.Ledger;
using Npgsql;

namespace Calibration.ServiceDefaults.MerkleLog;

/// <summary>One version of one stream, as the store has it and as the log has it. Where either lacks it, that side is null.</summary>
public sealed record HistoryRow(string Stream, long Version, ChainedEvent? Stored, string? LoggedHash, long Position)
{
    /// <summary>The columns that <see cref="Read"/> takes, of an event e and a log entry l.</summary>
    internal const string Columns =
        "coalesce(e.stream_id, l.stream), coalesce(e.version, l.version), l.place, l.hash, e.type, e.data, e.headers";

    private static readonly byte[][] Headers =
    [
        .. new[] { "key", "hash", "name", "time", "actor", "request", "previous" }.Select(
            System.Text.Encoding.ASCII.GetBytes
        ),
    ];

    /// <summary>Reads the row's own bytes, and not the objects that Marten would make of them.</summary>
    internal static HistoryRow Read(NpgsqlDataReader row, LogTables log)
    {
        var (stream, version, logged) = (row.GetString(0), row.GetInt64(1), !row.IsDBNull(2));
        var stored = row.IsDBNull(4)
            ? null
            : EventOf(
                log,
                stream,
                version,
                row.GetString(4),
                row.GetFieldValue<byte[]>(5),
                row.IsDBNull(6) ? "{}"u8 : row.GetFieldValue<byte[]>(6)
            );
        return new(
            stream,
            version,
            stored,
            logged ? Convert.ToHexStringLower(row.GetFieldValue<byte[]>(3)) : null,
            logged ? row.GetInt64(2) : -1
        );
    }

    private static ChainedEvent EventOf(
        LogTables log,
        string stream,
        long version,
        string type,
        byte[] data,
        ReadOnlySpan<byte> headers
    )
    {
        var values = new string[Headers.Length];
        Array.Fill(values, "");
        var (format, stated, sound) = (0L, 0L, true);
        var json = new Utf8JsonReader(headers, new JsonReaderOptions { MaxDepth = int.MaxValue });
        json.Read();
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            var name = json.ValueSpan;
            json.Read();
            var index = 0;
            while (index < Headers.Length && !name.SequenceEqual(Headers[index]))
            {
                index++;
            }

            if (index < Headers.Length && json.TokenType == JsonTokenType.String)
            {
                values[index] = json.GetString()!;
            }
            else
            {
                sound &=
                    json.TokenType == JsonTokenType.Number
                    && (
                        name.SequenceEqual("format"u8)
                            ? json.TryGetInt64(out format)
                            : name.SequenceEqual("version"u8) && json.TryGetInt64(out stated)
                    );
                json.Skip();
            }
        }

        // The services read the version from the headers. If it is not the row's, the event is not the one that was hashed.
        var hash = sound && format == ChainLink.Format && stated == version ? values[1] : "";
        return new(
            new(
                log.Service,
                log.Lab,
                stream,
                version,
                type,
                ActorId: values[4],
                ActorName: values[2],
                ActorKey: values[0],
                Time: values[3],
                Request: values[5],
                Previous: values[6]
            ),
            data,
            hash
        );
    }
}
