using System.CommandLine;
using System.Diagnostics;

namespace Calibration.Benchmarks.Speed;

/// <summary>Measures whole running systems, and prints a Markdown table for each part. Progress goes to standard error.</summary>
internal static class SpeedCommand
{
    private const int Interrupted = 130;

    private static readonly string[] Names = ["readings", "record", "storage", "growth", "memory"];

    public static Task<int> RunAsync(string[] arguments)
    {
        var parts = new Argument<string[]>("PART")
        {
            Description = "What to measure; by default all.",
            Arity = ArgumentArity.ZeroOrMore,
        }.AcceptOnlyFromAmong(Names);
        var rounds = Count("--rounds", "Counted rounds of each measure.", usual: 5, least: 1);
        var size = Count(
            "--size",
            "Verifications in the larger system of growth. The smaller has a tenth.",
            usual: 100_000,
            least: 10_000
        );
        var events = Count(
            "--events",
            "Events that each copied verification of growth gets, at most.",
            usual: 4,
            least: 1
        );
        var command = new Command(
            "speed",
            "Measures private systems on loopback, each figure beside its baseline. Exit 1 if a target is missed."
        )
        {
            parts,
            rounds,
            size,
            events,
        };
        command.SetAction(
            async (line, cancellation) =>
            {
                var first = new Lazy<Task<PrivateSystem>>(() => PrivateSystem.StartAsync(cancellation));
                var missed = false;
                try
                {
                    foreach (
                        var part in Names.Where(name =>
                            line.GetValue(parts) is not { Length: > 0 } chosen || chosen.Contains(name)
                        )
                    )
                    {
                        var clock = Stopwatch.StartNew();
                        var table = part switch
                        {
                            "readings" => await ReadingRates.MeasureAsync(await first.Value, line.GetValue(rounds)),
                            "record" => await LargeRecord.MeasureAsync(await first.Value, line.GetValue(rounds)),
                            "storage" => await StoredBytes.MeasureAsync(await first.Value),
                            "growth" => await AloneAsync(() =>
                                Growth.MeasureAsync(
                                    line.GetValue(size),
                                    line.GetValue(events),
                                    line.GetValue(rounds),
                                    cancellation
                                )
                            ),
                            _ => await AloneAsync(() => DemoMemory.MeasureAsync(cancellation)),
                        };
                        Console.WriteLine(table);
                        await Console.Error.WriteLineAsync($"{part} took {clock.Elapsed.TotalSeconds:F0} s");
                        missed |= table.Missed;
                    }
                }
                catch (Exception) when (cancellation.IsCancellationRequested)
                {
                    return Interrupted;
                }
                finally
                {
                    await StopFirstAsync();
                }

                return missed ? 1 : 0;

                async Task<Table> AloneAsync(Func<Task<Table>> measure)
                {
                    await StopFirstAsync();
                    return await measure();
                }

                ValueTask StopFirstAsync() =>
                    first is { IsValueCreated: true, Value.IsCompletedSuccessfully: true }
                        ? first.Value.Result.DisposeAsync()
                        : default;
            }
        );

        // Ctrl-C leaves time to stop the private servers.
        return command.Parse(arguments).InvokeAsync(new() { ProcessTerminationTimeout = TimeSpan.FromMinutes(3) });
    }

    private static Option<int> Count(string name, string description, int usual, int least)
    {
        var option = new Option<int>(name) { Description = description, DefaultValueFactory = _ => usual };
        option.Validators.Add(given =>
        {
            if (given.Tokens is [var token] && int.TryParse(token.Value, out var value) && value < least)
            {
                given.AddError($"{name} must be at least {least}.");
            }
        });
        return option;
    }
}
