using System.Diagnostics;

namespace Calibration.Benchmarks.Speed;

/// <summary>What some work took.</summary>
/// <param name="OwnCpu">Seconds of this process, which holds the clients and the services.</param>
/// <param name="DatabaseCpu">Seconds of PostgreSQL's processes.</param>
/// <param name="Bytes">Allocated in this process.</param>
internal readonly record struct Cost(double Seconds, double OwnCpu, double DatabaseCpu, double Bytes)
{
    // Linux reports processes' times in hundredths of a second.
    private const double TicksToASecond = 100;

    public static async Task<Cost> OfAsync(PrivateSystem system, Func<Task> work)
    {
        system.Cancellation.ThrowIfCancellationRequested();
        var database = CpuOfFamily(system.DatabaseProcess);
        var (own, bytes, start) = (
            Environment.CpuUsage.TotalTime,
            GC.GetTotalAllocatedBytes(precise: true),
            Stopwatch.GetTimestamp()
        );
        await work();
        return new(
            Stopwatch.GetElapsedTime(start).TotalSeconds,
            (Environment.CpuUsage.TotalTime - own).TotalSeconds,
            Bytes: GC.GetTotalAllocatedBytes(precise: true) - bytes,
            DatabaseCpu: CpuOfFamily(system.DatabaseProcess) - database
        );
    }

    /// <summary>Runs the measures in turns, so that a busy spell slows them alike. Gives each one's counted rounds.</summary>
    public static async Task<T[][]> InTurnsAsync<T>(int warmUps, int rounds, IReadOnlyList<Func<Task<T>>> measures)
    {
        var results = measures.Select(_ => new List<T>()).ToArray();
        for (var round = 0; round < warmUps + rounds; round++)
        {
            // Every other round goes backwards, so that none always follows the same one.
            foreach (var (index, measure) in round % 2 == 0 ? measures.Index() : measures.Index().Reverse())
            {
                results[index].Add(await measure());
            }
        }

        return [.. results.Select(own => own.Skip(warmUps).ToArray())];
    }

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    private static double CpuOfFamily(int parent) =>
        Directory
            .EnumerateDirectories("/proc")
            .Select(Path.GetFileName)
            .Where(name => name!.All(char.IsAsciiDigit))
            .Sum(id =>
            {
                try
                {
                    // After the name in brackets: the state, the parent, and from the twelfth on its own times and those of its ended children.
                    var status = File.ReadAllText($"/proc/{id}/stat");
                    var fields = status[(status.LastIndexOf(')') + 2)..].Split(' ');
                    return id == $"{parent}" || fields[1] == $"{parent}"
                        ? fields[11..15].Sum(long.Parse) / TicksToASecond
                        : 0;
                }
                catch (IOException)
                {
                    return 0;
                }
            });
}
