using System.CommandLine;
using Calibration.Benchmarks.Speed;
using Calibration.ServiceDefaults.Hosting;
using Marten;

namespace Calibration.Benchmarks.Audit;

/// <summary>The check of a whole lab against Marten's bare read of the same events, and its memory at two sizes.</summary>
internal static class ReplayCommand
{
    public static Task<int> RunAsync(string[] arguments)
    {
        var size = new Option<int>("--size")
        {
            Description = "Verifications in the larger lab. The smaller has a tenth.",
            DefaultValueFactory = _ => 5000,
        };
        var rounds = new Option<int>("--rounds")
        {
            Description = "Counted rounds of each measure.",
            DefaultValueFactory = _ => 5,
        };
        var command = new Command("replay", "Measures replay with chain verification. Exit 1 if a target is missed.")
        {
            size,
            rounds,
        };
        command.SetAction(
            async (line, cancellation) =>
            {
                await using var system = await PrivateSystem.StartAsync(cancellation);
                var table = await MeasureAsync(
                    system,
                    Math.Max(line.GetValue(size), 10),
                    Math.Max(line.GetValue(rounds), 1)
                );
                Console.WriteLine(table);
                return table.Missed ? 1 : 0;
            }
        );
        return command.Parse(arguments).InvokeAsync(new() { ProcessTerminationTimeout = TimeSpan.FromMinutes(3) });
    }

    private static async Task<Table> MeasureAsync(PrivateSystem system, int size, int rounds)
    {
        var table = new Table(
            "Replay",
            "`VerifyLab` with `histories_only`, through the front door: each event is hashed, held against its chain and the log, and folded; each result is recomputed; the log is rebuilt. "
                + "The bare read streams the same events from Marten as objects, on one thread; the replay uses up to four. The lab repeats the example records. "
                + $"Medians of {rounds} alternating rounds; memory is the most that the live heap grew.",
            "Verifications",
            "Events",
            "Bare read, events/s",
            "Replay, events/s",
            "Ratio",
            "Ratio by CPU time",
            "Memory, MB",
            "Target"
        );
        var (lab, smaller) = (await Histories.StartAsync(system), (double?)null);
        foreach (var count in new[] { size / 10, size })
        {
            await lab.GrowToAsync(count);
            var events = await ReadAsync(system);
            var costs = await Cost.InTurnsAsync<Cost>(
                warmUps: smaller is null ? 8 : 0,
                rounds,
                [
                    () => Cost.OfAsync(system, () => ReadAsync(system)),
                    () => Cost.OfAsync(system, () => ReplayAsync(system, count)),
                ]
            );
            var (read, replay) = (
                events / Cost.Median(costs[0].Select(cost => cost.Seconds)),
                events / Cost.Median(costs[1].Select(cost => cost.Seconds))
            );
            var (cpu, memory) = (Cpu(costs[0]) / Cpu(costs[1]), await MegabytesAsync(() => ReplayAsync(system, count)));
            var target = smaller is null
                ? ""
                : $"{table.Judge(replay >= read / 2, "ratio at least 0.5")}; {table.Judge(memory <= (1.5 * smaller) + 2, "memory does not grow")}";
            table.Add(
                $"{count:N0}",
                $"{events:N0}",
                $"{read:N0}",
                $"{replay:N0}",
                $"{replay / read:F2}",
                $"{cpu:F2}",
                $"{memory:F1}",
                target
            );
            smaller = memory;
        }

        return table;

        static double Cpu(Cost[] rounds) => Cost.Median(rounds.Select(cost => cost.OwnCpu + cost.DatabaseCpu));
    }

    private static async Task<long> ReadAsync(PrivateSystem system)
    {
        await using var session = system.Part<IDocumentStore>(ServiceNames.Acquisition).QuerySession(system.LabId);
        return await session
            .Events.QueryAllRawEvents()
            .ToAsyncEnumerable(system.Cancellation)
            .LongCountAsync(system.Cancellation);
    }

    private static async Task ReplayAsync(PrivateSystem system, int count)
    {
        var report = await system.Client.Audit.VerifyLabAsync(
            new() { HistoriesOnly = true },
            cancellationToken: system.Cancellation
        );
        if (report is not { Intact: true, Recomputes: true } || report.ResultCount != count)
        {
            throw new InvalidOperationException(
                $"The replay recomputed {report.ResultCount} of {count} results, and found: {report.Findings.FirstOrDefault()}"
            );
        }
    }

    // What a full collection leaves, taken again and again during a run of its own.
    private static async Task<double> MegabytesAsync(Func<Task> work)
    {
        var before = Live();
        var (running, most) = (work(), before);
        while (await Task.WhenAny(running, Task.Delay(50)) != running)
        {
            most = Math.Max(most, Live());
        }

        await running;
        return (most - before) / 1e6;

        static long Live()
        {
            GC.Collect();
            return GC.GetGCMemoryInfo(GCKind.FullBlocking).PromotedBytes;
        }
    }
}
