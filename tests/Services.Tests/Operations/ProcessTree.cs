using System.Globalization;

namespace Calibration.Services.Tests.Operations;

/// <summary>The processes that descend from one at a moment, each known by its id and start time. It only reads /proc.</summary>
internal sealed class ProcessTree
{
    private readonly List<Entry> descendants = [];

    public ProcessTree(int root)
    {
        var children = Running().ToLookup(process => process.Parent);
        descendants.AddRange(children[root]);
        for (var next = 0; next < descendants.Count; next++)
        {
            descendants.AddRange(children[descendants[next].Id]);
        }
    }

    /// <summary>The names of those that still run.</summary>
    public IReadOnlyList<string> Alive =>
        [.. Running().IntersectBy(descendants.Select(Identity), Identity).Select(process => process.Name)];

    private static (int, string) Identity(Entry process) => (process.Id, process.Started);

    private static IEnumerable<Entry> Running() =>
        Directory.GetDirectories("/proc").Where(folder => char.IsAsciiDigit(folder[^1])).Select(Read).OfType<Entry>();

    private static Entry? Read(string folder)
    {
        try
        {
            var stat = File.ReadAllText(Path.Combine(folder, "stat"));
            var (open, close) = (stat.IndexOf('(', StringComparison.Ordinal), stat.LastIndexOf(')'));
            var fields = stat[(close + 2)..].Split(' ');
            return fields[0] == "Z"
                ? null
                : new(
                    int.Parse(stat[..open], CultureInfo.InvariantCulture),
                    int.Parse(fields[1], CultureInfo.InvariantCulture),
                    stat[(open + 1)..close],
                    fields[19]
                );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private sealed record Entry(int Id, int Parent, string Name, string Started);
}
