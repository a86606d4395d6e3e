using Calibration.ServiceDefaults.Hosting;

namespace Calibration.Benchmarks.Speed;

/// <summary>What one verification adds to the database and costs in CPU time, from registration to its document.</summary>
internal static class StoredBytes
{
    private const int Verifications = 24;

    // Each table counts under the first kind that it fits.
    private static readonly (string Name, string Tables)[] Kinds =
    [
        ("Acquisition's events", "schemaname = 'acquisition' and relname in ('mt_events', 'mt_streams')"),
        ("The other services' events", "relname in ('mt_events', 'mt_streams')"),
        ("Documents: certificate, original record and DCC", "relname = 'files'"),
        ("Request ids and their answers", "relname = 'requests'"),
        ("Lists and their search indexes", "relname like 'mt_doc_%'"),
        ("The Merkle log", "relname like 'log_%'"),
        ("The rest", "true"),
    ];

    public static async Task<Table> MeasureAsync(PrivateSystem system)
    {
        await TakeAsync(system, 1);
        var before = await SizesAsync(system);
        var cost = await Cost.OfAsync(system, () => TakeAsync(system, Verifications));
        double[] kilobytes =
        [
            .. (await SizesAsync(system)).Zip(before, (late, early) => (late - early) / 1e3 / Verifications),
        ];

        var table = new Table(
            "One verification",
            $"The mean of {Verifications} new transmitters, four at a time, each with {PrivateSystem.UsualReadings} streamed readings and taken to its certificate. "
                + "Sizes are of tables with their indexes, compacted before and after. Queues and the write-ahead log are left out.",
            "What",
            "Amount"
        );
        foreach (var (kind, size) in Kinds.Zip(kilobytes))
        {
            table.Add(kind.Name, $"{size:N1} kB");
        }

        table.Add("**Stored in all**", $"**{kilobytes.Sum():N0} kB**");
        table.Add(
            "CPU time of the client and the services, with three password checks",
            $"{cost.OwnCpu / Verifications * 1e3:N0} ms"
        );
        table.Add("CPU time of PostgreSQL", $"{cost.DatabaseCpu / Verifications * 1e3:N0} ms");
        return table;
    }

    private static async Task TakeAsync(PrivateSystem system, int count)
    {
        await Parallel.ForAsync(0, count, new ParallelOptions { MaxDegreeOfParallelism = 4 }, async (_, _) =>
        {
            var record = await system.NewRecordAsync();
            var id = await system.OpenAsync(PrivateSystem.Unread(record));
            await ReadingRates.StreamAsync(system.Client, [.. PrivateSystem.OneByOne(record, id)]);
            await system.IssueAsync(id);
        });

        // The last facts are still on their way to Registry and Scheduling.
        await Task.Delay(TimeSpan.FromSeconds(1), system.Cancellation);
        await Task.WhenAll(ServiceNames.All.Select(system.LogAsync));
    }

    private static async Task<long[]> SizesAsync(PrivateSystem system)
    {
        var lasting =
            $"from pg_stat_user_tables where schemaname in ('{string.Join("', '", ServiceNames.All)}') and relname not like 'wolverine%'";
        await system.RunAsync(
            "vacuum full "
                + await system.ScalarAsync<string>($"select string_agg(relid::regclass::text, ', ') {lasting}")
        );
        var kind = $"case {string.Concat(Kinds.Select((kind, index) => $"when {kind.Tables} then {index} "))}end";
        return await system.ScalarAsync<long[]>(
            $"select array[{string.Join(", ", Kinds.Select((_, index) => $"coalesce(sum(pg_total_relation_size(relid)) filter (where {kind} = {index}), 0)"))}]::bigint[] {lasting}"
        );
    }
}
