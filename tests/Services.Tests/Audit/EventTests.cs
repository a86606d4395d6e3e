using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Records;
using Calibration.ServiceDefaults.Store;
using Calibration.Services.Tests.Access;
using Grpc.Core;

namespace Calibration.Services.Tests.Audit;

public sealed class EventTests(Systems systems)
{
    [Fact]
    public async Task A_search_pages_through_every_service_and_filters()
    {
        var lab = await NewLabAsync();
        var document = await lab.IssueAsync(LabWork.Case("jjg882-annex-d"));
        var audit = lab.Auditor.Client.Audit;
        var until = (await audit.SearchEventsAsync(new() { Type = "review_checked" })).Events.Single().Event.Time;

        var (paged, token) = (new List<LoggedEvent>(), "");
        do
        {
            var page = await audit.SearchEventsAsync(
                new()
                {
                    ToTime = until,
                    PageSize = 17,
                    PageToken = token,
                }
            );
            paged.AddRange(page.Events);
            token = page.NextPageToken;
        } while (token.Length > 0);

        Assert.Equal((await audit.SearchEventsAsync(new() { ToTime = until, PageSize = 500 })).Events, paged);
        Assert.Superset(
            new HashSet<string> { "registry", "acquisition", "certification" },
            paged.Select(logged => logged.Service).ToHashSet()
        );
        Assert.Equal(["review_checked"], await TypesAsync(new() { ActorId = lab.Checker.Person.Id }));
        Assert.Equal(
            ["document_issued", "review_checked"],
            await TypesAsync(
                new()
                {
                    StreamId = document.VerificationId,
                    Service = "certification",
                    FromTime = until,
                }
            )
        );
        Assert.Equal(["person_added"], await TypesAsync(new() { StreamId = lab.Checker.Person.Id, Institute = true }));
        Assert.Empty(await TypesAsync(new() { Type = "' or true --" }));
        await Refused.WithAsync("CURSOR_INVALID", audit.SearchEventsAsync(new() { PageToken = "next" }));
        await Refused.WithAsync("UNKNOWN_SERVICE", audit.SearchEventsAsync(new() { Service = "portal" }));
        await Refused.WithAsync(
            "INSTITUTE_LOG_CLOSED",
            lab.Administrator.Client.Audit.SearchEventsAsync(new() { Institute = true })
        );

        async Task<IEnumerable<string>> TypesAsync(SearchEventsRequest request) =>
            (await audit.SearchEventsAsync(request)).Events.Select(logged => logged.Event.Type);
    }

    [Fact]
    public async Task In_the_institutes_history_a_lab_sees_only_the_recalls_that_reached_it()
    {
        var (lab, other) = (await NewLabAsync(), await NewLabAsync());
        var standard = (await lab.RegisterAsync(LabWork.Unique("jjg882-annex-d"))).StandardId;
        await lab.Registrar.Client.Standards.SuspendStandardAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                StandardId = standard,
                Reason = "跌落",
            }
        );

        var search = new SearchEventsRequest { Institute = true, Type = "recall_opened" };
        var recall = (
            await Eventually.ReadAsync(
                () => lab.Auditor.Client.Audit.SearchEventsAsync(search).ResponseAsync,
                found => found.Events.Count > 0
            )
        )
            .Events.Single()
            .Event.StreamId;

        Assert.Equal(
            (true, Journal.Institute),
            await lab.Auditor.Client.Audit.ReplayHistoryAsync(new() { StreamId = recall, Institute = true })
                is var report
                ? (report.Intact, report.LabId)
                : default
        );
        Assert.Empty((await other.Auditor.Client.Audit.SearchEventsAsync(search)).Events);
        await Refused.WithAsync(
            "STREAM_NOT_FOUND",
            other.Auditor.Client.Audit.ReplayHistoryAsync(new() { StreamId = recall, Institute = true })
        );
    }

    [Fact]
    public async Task A_feed_that_is_dropped_and_resumed_while_people_write_gives_each_event_once()
    {
        var lab = await NewLabAsync();
        var work = Task.WhenAll(Enumerable.Range(0, 8).Select(_ => lab.OpenAsync(LabWork.Unique("jjg882-annex-d"))));
        var seen = new List<WatchedEvent>();

        for (var full = true; full; )
        {
            var finished = work.IsCompleted;
            using var call = lab.Auditor.Client.Audit.WatchEvents(
                new() { Cursor = seen.LastOrDefault()?.Cursor ?? "", StopAtEnd = true }
            );
            var some = await call.ResponseStream.ReadAllAsync().Take(37).ToListAsync();
            seen.AddRange(some);
            full = !finished || some.Count == 37;
        }

        await work;
        Assert.All(seen.GroupBy(watched => watched.Event.Service), log =>
            Assert.Equal(
                Enumerable.Range(0, log.Count()).Select(position => (long)position),
                log.Select(watched => watched.Event.Position)
            )
        );
        Assert.Equal(
            await Sql.ScalarAsync<string[]>(
                lab.System.ConnectionString,
                "select array(select (headers ->> 'hash') collate \"C\" from (table registry.mt_events union all table acquisition.mt_events) e where tenant_id = $1 and type <> 'tombstone' order by 1)",
                lab.Id
            ),
            seen.Where(watched => watched.Event.Service is "registry" or "acquisition")
                .Select(watched => watched.Event.Event.Hash)
                .Order(StringComparer.Ordinal)
        );

        using var whole = lab.Auditor.Client.Audit.WatchEvents(new() { StopAtEnd = true });
        Assert.Superset(
            seen.Select(watched => watched.Event).ToHashSet(),
            await whole.ResponseStream.ReadAllAsync().Select(watched => watched.Event).ToHashSetAsync()
        );
    }

    [Fact]
    public async Task A_feed_follows_the_lab_until_its_key_is_revoked_and_refuses_a_cursor_of_another_log()
    {
        var lab = await NewLabAsync();
        var key = await lab.Auditor.NewKeyAsync(Role.Auditor);
        using var call = lab
            .System.Client.As(key.Token)
            .Audit.WatchEvents(new() { FromNow = true }, deadline: DateTime.UtcNow + Eventually.Deadline);
        Assert.True(await call.ResponseStream.MoveNext());
        Assert.Null(call.ResponseStream.Current.Event);

        var id = await lab.OpenAsync(LabWork.Case("jjg882-annex-d"));
        var opened = await call
            .ResponseStream.ReadAllAsync()
            .FirstAsync(watched => watched.Event.Service == "acquisition");
        await lab.Auditor.Client.Identity.RevokeKeyAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                KeyId = key.Key.Id,
                Reason = "停用",
            }
        );

        Assert.Equal((id, "verification_opened"), (opened.Event.Event.StreamId, opened.Event.Event.Type));
        Assert.Equal(
            StatusCode.Unauthenticated,
            (
                await Refused.ByAsync(
                    call.ResponseStream.ReadAllAsync()
                        .AnyAsync(watched => watched.Event.Event.Type == "key_revoked")
                        .AsTask()
                )
            ).Code
        );

        await lab.RewriteAsync("acquisition", id, (_, data) => data["customerId"] = "other", withKeys: true);
        await Refused.WithAsync("CURSOR_LOST", ResumeAsync(lab));
        await Refused.WithAsync("CURSOR_INVALID", ResumeAsync(await NewLabAsync()));

        async Task ResumeAsync(TestLab by)
        {
            using var resumed = by.Auditor.Client.Audit.WatchEvents(new() { Cursor = opened.Cursor, StopAtEnd = true });
            await resumed.ResponseStream.MoveNext();
        }
    }

    [Fact]
    public async Task The_command_goes_on_from_its_cursor_file()
    {
        using var folder = new TestFolder();
        var lab = await NewLabAsync();
        var auditor = lab.System.ClientEnvironment(lab.Auditor.Client.Token!);

        var before = await EventsAsync();
        await lab.SetRolesAsync(lab.Reader, Role.Reader, Role.Registrar);
        var after = await EventsAsync();

        Assert.Contains(before, logged => logged.Event.Type == "authorisation_granted");
        Assert.Equal(
            ["roles_set"],
            after.Where(logged => logged.Service == "registry").Select(logged => logged.Event.Type)
        );

        async Task<List<LoggedEvent>> EventsAsync() =>
            [
                .. (await Calib.RunAsync(auditor, "events", "--json", "--cursor-file", folder.PathOf("cursor")))
                    .Succeeded()
                    .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                    .Select(line => StrictJson.Parse<WatchedEvent>(line).Event),
            ];
    }

    private async Task<TestLab> NewLabAsync() => await (await systems.EmbeddedAsync()).NewLabAsync();
}
