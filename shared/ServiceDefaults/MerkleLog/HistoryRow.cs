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
                row.IsDBNull(6) ? "{}"u8.ToArray() : row.GetFieldValue<byte[]>(6)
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
        byte[] headers
    )
    {
        using var json = JsonDocument.Parse(headers, new() { MaxDepth = int.MaxValue });
        var unread =
            json.RootElement.ValueKind == JsonValueKind.Object
                ? json.RootElement.EnumerateObject().ToDictionary(member => member.Name, member => member.Value)
                : [];
        var link = new ChainLink(
            log.Service,
            log.Lab,
            stream,
            version,
            type,
            Text("actor"),
            Text("name"),
            Text("key"),
            Text("time"),
            Text("request"),
            Text("previous")
        );
        var hash = Text("hash");

        // The services read the version from the headers. If it is not the row's, the event is not the one that was hashed.
        var sound = Is("format", ChainLink.Format) && Is("version", version) && unread.Count == 0;
        return new(link, data, sound ? hash : "");

        // A header of another kind stays unread.
        JsonElement? Take(string name, JsonValueKind kind) =>
            unread.GetValueOrDefault(name).ValueKind == kind && unread.Remove(name, out var value) ? value : null;

        string Text(string name) => Take(name, JsonValueKind.String)?.GetString() ?? "";

        bool Is(string name, long expected) =>
            Take(name, JsonValueKind.Number) is { } number && number.TryGetInt64(out var stated) && stated == expected;
    }
}
