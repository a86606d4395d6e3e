namespace Calibration.Portal.RecordSheets;

/// <summary>
/// Which value of a list of numbers stands in which cell. A record's list has no gaps, but the cells do: each value keeps its cell while
/// the page is open, so that none moves under what is being typed in another.
/// </summary>
internal sealed class ListSeats
{
    // The subject of each cell's entry, which a correction keeps.
    private readonly List<string?> subjects = [];
    private readonly List<(int Seat, object Value)> expected = [];

    /// <summary>The cells that a pasted block needs.</summary>
    public int Least { get; set; }

    /// <summary>A value that was typed in an empty cell has been saved, and belongs there.</summary>
    public void Expect(int seat, object value) => expected.Add((seat, value));

    /// <summary>The entry of each cell, or null for an empty one.</summary>
    /// <param name="standing">The list's entries.</param>
    /// <param name="least">The fewest cells.</param>
    /// <param name="spare">Whether there must be an empty cell at the end.</param>
    public List<PlacedEntry?> Arrange(List<PlacedEntry> standing, int least, bool spare)
    {
        var entries = subjects.ConvertAll(subject => standing.Find(placed => placed.Entry.Subject == subject));
        foreach (var placed in standing.Except(entries.OfType<PlacedEntry>()).ToList())
        {
            var value = placed.Path.GetAlone(placed.Entry.Value);
            var own = expected.FindIndex(it => it.Value.Equals(value) && entries.ElementAtOrDefault(it.Seat) is null);
            var seat = own >= 0 ? expected[own].Seat : FirstFree(entries);
            Grow(entries, seat + 1);
            entries[seat] = placed;
            expected.RemoveAll(it => it.Seat == seat);
        }

        Grow(
            entries,
            Math.Max(Math.Max(least, Least), entries.FindLastIndex(placed => placed is not null) + (spare ? 2 : 1))
        );
        subjects.Clear();
        subjects.AddRange(entries.Select(placed => placed?.Entry.Subject));
        return entries;
    }

    private static void Grow(List<PlacedEntry?> entries, int count) =>
        entries.AddRange(new PlacedEntry?[Math.Max(0, count - entries.Count)]);

    private int FirstFree(List<PlacedEntry?> entries) =>
        Enumerable
            .Range(0, int.MaxValue)
            .First(seat => entries.ElementAtOrDefault(seat) is null && !expected.Exists(it => it.Seat == seat));
}
