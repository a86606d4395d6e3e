using System.CommandLine;
using System.Globalization;
using System.Text;
using Calibration.Cli.Api;
using Calibration.Cli.Identity;
using Calibration.Cli.Reports;
using Calibration.Cli.Work;
using Calibration.Contracts.Api;
using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Records;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace Calibration.Cli.Auditing;

/// <summary><c>calib audit search</c> and <c>calib events</c>.</summary>
internal static class EventCommands
{
    public static Command Search()
    {
        var person = new Option<string>("--person")
        {
            Description = "By this person: a member's login, or anyone's id.",
        };
        var type = new Option<string>("--type") { Description = "Of this type, such as roles_set." };
        var stream = new Option<string>("--stream") { Description = "In the history that has this id." };
        var service = new Option<string>("--service")
        {
            Description = "Of this service: registry, acquisition, certification or scheduling.",
        };
        var from = new Option<string>("--from")
        {
            Description = "From this day in the lab's time zone (2026-03-12), or this time (2026-03-12T10:30+08:00).",
        };
        var to = new Option<string>("--to") { Description = "Through this day, or before this time." };
        var page = new Option<string>("--page") { Description = "The token of the next page." };
        var size = new Option<int>("--page-size") { Description = "Up to 500; by default 50." };
        var institute = AuditCommands.InstituteOption();
        return Connection.Calling(
            new("search", "List events of all services, newest first.")
            {
                person,
                type,
                stream,
                service,
                from,
                to,
                institute,
                page,
                size,
            },
            async (line, client) =>
            {
                var lab = await LabAsync(client);
                var found = await client.Audit.SearchEventsAsync(
                    new()
                    {
                        ActorId = await PersonAsync(client, line.GetValue(person)),
                        Type = line.GetValue(type) ?? "",
                        StreamId = line.GetValue(stream) ?? "",
                        Service = line.GetValue(service) ?? "",
                        FromTime = Moment(from.Name, line.GetValue(from), lab, daysLater: 0),
                        ToTime = Moment(to.Name, line.GetValue(to), lab, daysLater: 1),
                        Institute = line.GetValue(institute),
                        PageToken = line.GetValue(page) ?? "",
                        PageSize = line.GetValue(size),
                    }
                );
                return new(found, report => Describe(found, lab, report));
            }
        );
    }

    public static Command Events()
    {
        var cursor = new Option<string>("--cursor") { Description = "Begin after the event that had this cursor." };
        var file = new Option<string>("--cursor-file")
        {
            Description = "Begin after the cursor in this file, if it exists, and keep the latest there.",
        };
        var now = new Option<bool>("--from-now")
        {
            Description = "With no cursor, begin at the present and not at the first event.",
        };
        var follow = new Option<bool>("--follow")
        {
            Description = "Wait for new events until Ctrl-C, through any outage of the server.",
        };
        var json = new Option<bool>("--json") { Description = "Print each event and its cursor as a line of JSON." };
        var command = new Command("events", "Print the lab's events from all services, oldest first, missing none.")
        {
            cursor,
            file,
            now,
            follow,
            json,
        };
        command.SetAction(
            async (line, interrupted) =>
            {
                try
                {
                    var path = line.GetValue(file);
                    var first = line.GetValue(cursor)
                        ?? (File.Exists(path) ? Encoding.UTF8.GetString(RecordFile.ReadBytes(path)).Trim() : "");
                    var request = new WatchEventsRequest
                    {
                        Cursor = first,
                        FromNow = line.GetValue(now),
                        StopAtEnd = !line.GetValue(follow),
                    };
                    return await Connection.CallAsync(client =>
                        WatchAsync(client, request, path, line.GetValue(json), interrupted)
                    );
                }
                catch (RecordException refusal)
                {
                    await Console.Error.WriteLineAsync(
                        string.Join(
                            '\n',
                            refusal.Faults.Select(fault => Table.OnOneLine(fault.In(Report.LanguageOf(null))))
                        )
                    );
                    return 2;
                }
            }
        );
        return command;
    }

    private static async Task<int> WatchAsync(
        CalibrationClient client,
        WatchEventsRequest request,
        string? cursorFile,
        bool asJson,
        CancellationToken interrupted
    )
    {
        var lab = await LabAsync(client);
        await using var output = Console.OpenStandardOutput();
        while (!interrupted.IsCancellationRequested)
        {
            try
            {
                using var call = client.Audit.WatchEvents(request, cancellationToken: interrupted);
                await foreach (var watched in call.ResponseStream.ReadAllAsync(CancellationToken.None))
                {
                    if (asJson)
                    {
                        output.Write([.. StrictJson.ToUtf8(watched, indented: false), (byte)'\n']);
                    }
                    else if (watched.Event is not null)
                    {
                        output.Write(
                            Encoding.UTF8.GetBytes(Table.OnOneLine(string.Join("  ", Cells(watched.Event, lab))) + "\n")
                        );
                    }
                    request.Cursor = watched.Cursor;
                    if (cursorFile is not null)
                    {
                        SavedFiles.Save(cursorFile, Encoding.ASCII.GetBytes(watched.Cursor + "\n"));
                    }
                }

                break;
            }
            catch (RpcException failure)
                when (interrupted.IsCancellationRequested
                    || (
                        !request.StopAtEnd
                        && (failure.StatusCode == StatusCode.Unavailable || ApiError.From(failure).Reason.Length == 0)
                    )
                )
            {
                await Task.Delay(TimeSpan.FromSeconds(2), interrupted)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        return 0;
    }

    private static void Describe(SearchEventsResponse found, Lab lab, Report report)
    {
        if (found.Events.Count == 0)
        {
            report.Line(report["audit.no_events"]);
            return;
        }

        var table = new Table("lllllrl").Row(
            report["audit.time", lab.TimeZone],
            report["audit.by"],
            report["audit.type"],
            report["audit.log"],
            report["audit.stream"],
            "#",
            report["audit.data"]
        );
        foreach (var logged in found.Events)
        {
            table.Row(Cells(logged, lab));
        }

        report.Add(table);
        if (found.NextPageToken.Length > 0)
        {
            report.Line().Line(report["audit.next", found.NextPageToken]);
        }
    }

    private static string[] Cells(LoggedEvent logged, Lab lab)
    {
        var (envelope, data) = (logged.Event, logged.Missing ? "EVENTS_MISSING" : logged.Event.DataJson);
        return
        [
            lab.TimeAt(envelope.Time.ToDateTimeOffset()).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
            envelope.Actor.Name,
            envelope.Type,
            logged.Service,
            envelope.StreamId,
            envelope.Version.ToString(CultureInfo.InvariantCulture),
            data.Length > 80 ? string.Concat(data.EnumerateRunes().Take(79)) + "…" : data,
        ];
    }

    private static async Task<Lab> LabAsync(CalibrationClient client) =>
        (await client.Identity.WhoAmIAsync(new())).Caller.Lab ?? new() { TimeZone = "UTC" };

    private static async Task<string> PersonAsync(CalibrationClient client, string? name) =>
        name switch
        {
            null => "",
            _ when name.StartsWith("per_", StringComparison.Ordinal)
                    || ServiceDefaults.Hosting.ServiceNames.All.Contains(name) => name,
            _ => await client.MemberIdAsync(name),
        };

    private static Timestamp? Moment(string option, string? text, Lab lab, int daysLater)
    {
        if (CivilDates.Parse(text ?? "") is { Year: > 1970 and < 9999 } day)
        {
            var start = day.AddDays(daysLater).ToDateTime(default);
            return Timestamp.FromDateTimeOffset(
                new(start, TimeZoneInfo.FindSystemTimeZoneById(lab.TimeZone).GetUtcOffset(start))
            );
        }

        return text is null ? null : WorkCommands.TimeOf(text, "audit.moment", option, text);
    }
}
