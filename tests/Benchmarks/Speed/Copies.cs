using Calibration.Acquisition.Verifications;
using Calibration.Cli.Work;
using Calibration.Contracts.Api;
using Calibration.Contracts.V1;
using Calibration.Registry.Instruments;
using Calibration.Registry.Traces;
using Calibration.Scheduling.Dues;
using Calibration.ServiceDefaults.Hosting;
using Marten;

namespace Calibration.Benchmarks.Speed;

/// <summary>
/// Fills a system with bulk copies of one real verification: its rows in the lists, and its first events. The copies' hashes are
/// the original's, so their chains would not verify.
/// </summary>
internal sealed class Copies(PrivateSystem system, int count)
{
    /// <summary>How many of the copies, evenly spread, have all their events.</summary>
    public const int Whole = 100;

    /// <summary>The customer of every hundredth copy.</summary>
    public const string Regular = "常来";

    /// <summary>The customer of the other copies in the oldest tenth.</summary>
    public const string Former = "往年电厂";

    /// <summary>The copies' days of work are spread over the year from this one.</summary>
    public static readonly DateOnly FirstDay = new(2026, 3, 12);

    public PrivateSystem System => system;

    /// <summary>The record that was copied.</summary>
    public Record Original { get; private set; } = new();

    public static string Serial(int number) => $"T-{number:D7}";

    public static string Number(int number) => $"JD2026-{number:D7}";

    /// <summary>One of the copies that have all their events.</summary>
    public string WholeId(int turn) => Id("ver", turn % Whole * (count / Whole));

    public async Task MakeAsync(int events)
    {
        Original = await system.NewRecordAsync();
        var id = await system.OpenAsync(Original);
        await system.IssueAsync(id);
        await Task.WhenAll(CopyVerificationsAsync(id, events), CopyRegisterAsync(), CopyDueDatesAsync());
        await system.RunAsync("vacuum analyze");
        await system.RunAsync("checkpoint");
    }

    private static string Id(string prefix, int number) => $"{prefix}_{number:D32}";

    private static DateOnly Day(int number) => FirstDay.AddDays(number % 360);

    private async Task CopyVerificationsAsync(string id, int events)
    {
        await CopyAsync<VerificationRow>(
            ServiceNames.Acquisition,
            _ => true,
            (row, number) =>
                new(
                    Id("ver", number),
                    row.Progress with
                    {
                        DocumentNumber = Number(number),
                    },
                    new(row.Summary)
                    {
                        Id = Id("ver", number),
                        InstrumentId = Id("ins", number),
                        Serial = Serial(number),
                        DocumentNumber = Number(number),
                        Customer =
                            number % 100 == 0 ? Regular
                            : number < count / 10 ? Former
                            : row.Summary.Customer,
                    }
                )
        );
        var copies =
            $"(select 'ver_' || lpad(n::text, 32, '0') as id, case when n % {count / Whole} = 0 then 1000000 else {events} end as most from generate_series(0, {count - 1}) n) c";
        await system.RunAsync(
            $"""
            insert into acquisition.mt_streams (id, version, tenant_id) select c.id, least(s.version, c.most), s.tenant_id from {copies}, acquisition.mt_streams s where s.id = '{id}';
            with e as materialized (select * from acquisition.mt_events where stream_id = '{id}' order by version)
            insert into acquisition.mt_events (seq_id, id, stream_id, version, data, type, timestamp, tenant_id, mt_dotnet_type, headers)
            select nextval('acquisition.mt_events_sequence'), e.id, c.id, e.version, e.data, e.type, e.timestamp, e.tenant_id, e.mt_dotnet_type, e.headers
            from {copies}, lateral (select * from e limit c.most) e
            """
        );
    }

    private async Task CopyRegisterAsync()
    {
        await CopyAsync<DocumentState>(
            ServiceNames.Registry,
            _ => true,
            (document, number) =>
                document with
                {
                    Id = Id("doc", number),
                    Document = new(document.Document)
                    {
                        DocumentId = Id("doc", number),
                        Number = Number(number),
                        Date = Day(number).Iso(),
                    },
                }
        );
        await CopyAsync<InstrumentState>(
            ServiceNames.Registry,
            instrument => instrument.Results.Count > 0,
            (instrument, number) =>
                instrument with
                {
                    Id = Id("ins", number),
                    Details = new(instrument.Details)
                    {
                        Device = new(instrument.Details.Device) { Serial = Serial(number) },
                    },
                }
        );
    }

    private Task CopyDueDatesAsync() =>
        CopyAsync<DueRow>(
            ServiceNames.Scheduling,
            row => row.Item.Serial == Original.Instrument.Serial && row.Item.DueDate.Length > 0,
            (row, number) =>
                new(
                    Id("ins", number),
                    new(row.Item)
                    {
                        Id = Id("ins", number),
                        SubjectId = Id("ins", number),
                        Serial = Serial(number),
                        DueDate = Day(number).AddYears(1).Iso(),
                    }
                )
        );

    private async Task CopyAsync<TState>(string service, Func<TState, bool> isOriginal, Func<TState, int, TState> copy)
        where TState : class
    {
        var store = system.Part<IDocumentStore>(service);
        await using var session = store.QuerySession(system.LabId);
        var rows = await Workflow.UntilAsync(
            () => session.Query<TState>().ToListAsync(),
            found => found.Any(isOriginal),
            system.Cancellation
        );
        var original = rows.Single(isOriginal);

        // A search index is built far quicker at once than row by row.
        var search =
            $"from pg_indexes where schemaname || '.' || tablename = '{store.Options.Schema.For<TState>()}' and indexdef like '%USING gin%'";
        var create = await system.ScalarAsync<string>($"select coalesce(string_agg(indexdef, ';'), 'select') {search}");
        await system.RunAsync(
            await system.ScalarAsync<string>(
                $"select coalesce(string_agg(format('drop index %I.%I', schemaname, indexname), ';'), 'select') {search}"
            )
        );
        foreach (var numbers in Enumerable.Range(0, count).Chunk(5000))
        {
            await store.BulkInsertAsync(
                system.LabId,
                [.. numbers.Select(number => copy(original, number))],
                batchSize: numbers.Length,
                cancellation: system.Cancellation
            );
        }

        await system.RunAsync(create);
    }
}
