using System.Globalization;
using System.Text;
using System.Text.Json;
using Calibration.Contracts.V1;
using Calibration.Ledger;
using Calibration.ServiceDefaults.Access;
using Calibration.ServiceDefaults.Api;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Npgsql;

namespace Calibration.ServiceDefaults.MerkleLog;

internal sealed partial class LogApi
{
    private const int FeedPage = 200;

    public override async Task<LogPage> ReadLog(ReadLogRequest request, ServerCallContext context)
    {
        await using var log = await logs.OpenAsync(context.LabId(), context.CancellationToken);
        if (request.After is not { } after)
        {
            return new() { Events = { await EventsAsync(log, "true", [], "desc", 1, context.CancellationToken) } };
        }

        // The entry before the place is read too, to see that this is still the log that the cursor came from.
        var events = await EventsAsync(
            log,
            "l.place >= $2",
            [after.Size - 1],
            "asc",
            FeedPage + 2,
            context.CancellationToken
        );
        if (after.Size != 0)
        {
            if (
                events is not [var seen, ..]
                || seen.Position != after.Size - 1
                || !seen.Event.Hash.StartsWith(Convert.ToHexStringLower(after.Mark.Span), StringComparison.Ordinal)
            )
            {
                throw Refuse.Precondition("cursor", "cursor_lost", log.Service);
            }

            events.RemoveAt(0);
        }

        if (events.Index().Any(each => each.Item.Position != after.Size + each.Index))
        {
            throw log.Damaged();
        }

        return PageOf(events, FeedPage);
    }

    public override async Task<LogPage> SearchLog(SearchLogRequest request, ServerCallContext context)
    {
        var filter = request.Filter ?? new();
        var (conditions, values) = (new List<string> { "true" }, new List<object>());
        Where(filter.StreamId.Length > 0, filter.StreamId, value => "l.stream = " + value);
        Where(filter.ActorId.Length > 0, filter.ActorId, value => "l.actor = " + value);
        Where(filter.Type.Length > 0, filter.Type, value => "l.type = " + value);
        Where(filter.FromTime is not null, Format(filter.FromTime), value => "l.happened >= " + value);
        Where(filter.ToTime is not null, Format(filter.ToTime), value => "l.happened < " + value);
        Where(request.HasBefore, request.Before, value => "l.place < " + value);
        Where(filter.Institute, context.Caller().Lab?.Id ?? "", value =>
            RecallVisibility.MaySee(journal.Service, value)
        );

        var size = Paging.Size(filter.PageSize);
        await using var log = await logs.OpenAsync(Tenant(filter.Institute, context), context.CancellationToken);
        return PageOf(
            await EventsAsync(
                log,
                string.Join(" and ", conditions),
                [.. values],
                "desc",
                size + 1,
                context.CancellationToken
            ),
            size
        );

        void Where(bool given, object value, Func<string, string> condition)
        {
            if (given)
            {
                values.Add(value);
                conditions.Add(condition($"${values.Count + 1}"));
            }
        }

        static string Format(Timestamp? time) => ChainLink.FormatTime(time?.ToDateTimeOffset() ?? default);
    }

    private static LogPage PageOf(List<LoggedEvent> events, int size) =>
        new() { Events = { events.Take(size) }, More = events.Count > size };

    private static Task<List<LoggedEvent>> EventsAsync(
        LogTables log,
        string condition,
        object[] values,
        string direction,
        int limit,
        CancellationToken cancellation
    ) =>
        log.ReadAsync(
            $"""
            select {HistoryRow.Columns}, l.type, l.actor, l.happened
            from (
              select * from {log.Service}.log_entries l where l.lab = $1 and {condition}
              order by l.place {direction} limit ${values.Length + 2}) l
            left join lateral (
              select * from {log.Service}.mt_events
              where tenant_id = $1 and stream_id = l.stream and version = l.version and not is_archived limit 1) e
            on true
            order by l.place {direction}
            """,
            [.. values, limit],
            row => EventOf(row, log),
            cancellation
        );

    // The hash is the log's, so a reader who computes it again sees any change to the event.
    private static LoggedEvent EventOf(NpgsqlDataReader columns, LogTables log)
    {
        var row = HistoryRow.Read(columns, log);
        var link = row.Stored?.Link
            ?? new(
                log.Service,
                log.Lab,
                row.Stream,
                row.Version,
                columns.GetString(7),
                columns.GetString(8),
                "",
                "",
                columns.GetString(9),
                "",
                ""
            );
        return new()
        {
            Service = log.Service,
            Position = row.Position,
            Missing = row.Stored is null,
            Event = new()
            {
                StreamId = row.Stream,
                Version = row.Version,
                Type = link.Type,
                Actor = new()
                {
                    Id = link.ActorId,
                    Name = link.ActorName,
                    KeyId = link.ActorKey,
                },
                Time = Timestamp.FromDateTimeOffset(
                    DateTimeOffset.TryParse(link.Time, CultureInfo.InvariantCulture, out var time)
                        ? time
                        : DateTimeOffset.UnixEpoch
                ),
                RequestId = link.Request,
                DataJson = row.Stored is null ? "" : Canonical(Encoding.UTF8.GetString(row.Stored.Data.Span)),
                PreviousHash = link.Previous,
                Hash = row.LoggedHash,
            },
        };
    }

    private static string Canonical(string json)
    {
        try
        {
            return CanonicalJson.Of(json);
        }
        catch (JsonException)
        {
            return json;
        }
    }
}
