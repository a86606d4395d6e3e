using System.Diagnostics;
using Calibration.Contracts.Client;

namespace Calibration.Benchmarks.Speed;

/// <summary>The same questions to two systems, of which one holds ten times as much.</summary>
internal static class Growth
{
    private const double MostRatio = 1.5;
    private const int Page = 50;
    private const int CallsToARound = 20;

    // A question is given its turn, so that it can ask for something else each time, and says whether the answer was right.
    private static readonly (string Name, Func<Copies, CalibrationClient, int, Task<bool>> Ask)[] Questions =
    [
        ("Search verifications for a serial", async (_, client, turn) =>
            await SearchAsync(client, Copies.Serial(Spread(turn))) == 1
        ),
        ("Search them for a word that none has", async (_, client, _) => await SearchAsync(client, "真空") == 0),
        ("Search them for a customer with one in a hundred", async (_, client, _) =>
            await SearchAsync(client, Copies.Regular) == Page
        ),
        ("Search them for a word that all have", async (_, client, _) => await SearchAsync(client, "变送") == Page),
        ("Search them for a customer of the oldest tenth only", async (_, client, _) =>
            await SearchAsync(client, Copies.Former) == Page
        ),
        ("Search instruments for a serial", async (_, client, turn) =>
            (await client.Instruments.ListInstrumentsAsync(new() { Query = Copies.Serial(Spread(turn)) }))
                .Instruments
                .Count == 1
        ),
        ("Search them for a word that all have", async (_, client, _) =>
            (await client.Instruments.ListInstrumentsAsync(new() { Query = "变送" })).Instruments.Count == Page
        ),
        ("A page of the due list", async (_, client, _) =>
            (await client.Schedule.ListDueAsync(new() { Before = $"{Copies.FirstDay.AddMonths(18):O}" })).Items.Count
            == Page
        ),
        ("A verification's history", async (copies, client, turn) =>
            (await client.Verifications.GetHistoryAsync(new() { VerificationId = copies.WholeId(turn) })).Steps.Count
            > PrivateSystem.UsualReadings
        ),
        ("A page of a downward trace", async (copies, client, turn) =>
            (
                await client.Traces.TraceDownwardAsync(
                    new()
                    {
                        Serial = copies.Original.Standard.Serial,
                        From = $"{Copies.FirstDay.AddDays(turn % 300):O}",
                    }
                )
            )
                .Dependants
                .Count == Page
        ),
    ];

    public static async Task<Table> MeasureAsync(int size, int events, int rounds, CancellationToken cancellation)
    {
        await using var small = await PrivateSystem.StartAsync(cancellation);
        await using var large = await PrivateSystem.StartAsync(cancellation);
        Copies[] both = [new(small, size / 10), new(large, size)];
        await Task.WhenAll(both.Select(copies => copies.MakeAsync(events)));

        var table = new Table(
            "Ten times as much",
            $"Two systems, each with its own PostgreSQL and one lab. They are filled by bulk copy of one verification's rows in the lists and of its first {events} events; "
                + $"{Copies.Whole} copies have all their events. Calls go through the front door, to each system in turn: "
                + $"medians of {rounds * CallsToARound}, after {Copies.Whole} that are not counted.",
            "Call",
            $"At {size / 10:N0}, ms",
            $"At {size:N0}, ms",
            "Ratio",
            "Target"
        );
        foreach (var (name, ask) in Questions)
        {
            var times = await Cost.InTurnsAsync(
                Copies.Whole,
                rounds * CallsToARound,
                [.. both.Select(copies => Timed(name, copies, ask))]
            );
            var (few, many) = (Cost.Median(times[0]), Cost.Median(times[1]));
            table.Add(
                name,
                $"{few:F2}",
                $"{many:F2}",
                $"{many / few:F2}",
                table.Judge(many <= MostRatio * few, $"{MostRatio}")
            );
        }

        return table;
    }

    private static Func<Task<double>> Timed(
        string name,
        Copies copies,
        Func<Copies, CalibrationClient, int, Task<bool>> ask
    )
    {
        var turn = 0;
        return async () =>
        {
            copies.System.Cancellation.ThrowIfCancellationRequested();
            var start = Stopwatch.GetTimestamp();
            return await ask(copies, copies.System.Client, turn++)
                ? Stopwatch.GetElapsedTime(start).TotalMilliseconds
                : throw new InvalidOperationException($"{name}: the answer is wrong.");
        };
    }

    private static int Spread(int turn) => turn * 37 % 1000;

    private static async Task<int> SearchAsync(CalibrationClient client, string query) =>
        (await client.Verifications.ListVerificationsAsync(new() { Query = query })).Verifications.Count;
}
