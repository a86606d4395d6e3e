using System.Collections.Immutable;

namespace Calibration.Acquisition.Entries;

/// <summary>An entry, as it stands.</summary>
/// <param name="Place">Entries go into the record in this order.</param>
internal sealed record Line(
    long Id,
    long Place,
    string Subject,
    Record Value,
    Actor Actor,
    DateTimeOffset Time,
    IReadOnlyList<ReadingSource> Sources
)
{
    /// <summary>What the source of a value that the register supplied is called.</summary>
    public const string Register = "registry";

    public long Replaces { get; init; }

    /// <summary>Why it does not stand; empty while it does.</summary>
    public string Superseded { get; init; } = "";

    public bool InRecord { get; init; } = true;

    /// <summary>The subject, less the number that one of a plain list has.</summary>
    public string Slot =>
        Subject.LastIndexOf('#') is var mark && mark > Subject.LastIndexOf(']') ? Subject[..mark] : Subject;

    public bool FromRegister => Sources is [{ Instrument: Register }];
}

/// <summary>The entries of one slot.</summary>
/// <param name="Standing">Those that are not superseded, in the record's order.</param>
/// <param name="Count">How many have ever been begun.</param>
internal sealed record Slot(ImmutableList<long> Standing, int Count)
{
    public static readonly Slot Empty = new([], 0);
}

/// <summary>All of a verification's entries. Taking in an event costs the same however many there are.</summary>
internal sealed record Sheet(ImmutableDictionary<long, Line> Lines, ImmutableDictionary<string, Slot> Slots)
{
    /// <summary>The most entries of one verification, superseded ones included.</summary>
    public const int MostEntries = 5000;

    public static readonly Sheet Empty = new([], []);

    public IEnumerable<Line> InOrder => Lines.Values.OrderBy(line => line.Place).ThenBy(line => line.Id);

    public Slot this[string slot] => Slots.GetValueOrDefault(slot, Slot.Empty);

    /// <summary>The same sheet if the event is no entry's.</summary>
    public Sheet After(EventEnvelope envelope) =>
        envelope.Data switch
        {
            EntryRecorded added => Add(NewLine(envelope, added.Subject, added.Value, added.Sources), begun: 1),
            EntryCompleted completed when Lines[completed.Entry] is var old => Swap(
                    old,
                    NewLine(
                        envelope,
                        completed.Subject,
                        completed.Value,
                        [.. old.Sources, .. completed.Sources ?? []]
                    ) with
                    {
                        Replaces = old.Replaces,
                    }
                )
                .Drop(old),
            EntryRemeasured again
                when Lines[again.Entry] is var old
                    && NewLine(envelope, again.Subject, again.Value, again.Sources) with
                    {
                        Replaces = old.Id,
                    }
                        is var line => (again.OldStays ? Add(line, begun: 0) : Swap(old, line)).Supersede(
                old,
                again.Reason,
                again.OldStays
            ),
            EntryStruck struck => Supersede(Lines[struck.Entry], struck.Reason, struck.OldStays),
            _ => this,
        };

    /// <summary>The record that the entries make under a heading. <paramref name="paths"/> is told where each went.</summary>
    public Record Compose(Record heading, IDictionary<long, string>? paths = null)
    {
        var record = heading.Clone();
        foreach (var line in InOrder.Where(line => line.InRecord))
        {
            var path = Leaf.Add(record, line.Value, line.Superseded);
            paths?.Add(line.Id, path);
        }

        return record;
    }

    /// <summary>The same with the settings alone.</summary>
    public Record ComposeSettings(Record heading) =>
        (
            this with
            {
                Lines = Lines
                    .Where(pair => Leaf.Of(pair.Value.Value).Field.Kind == EntryKind.Setting)
                    .ToImmutableDictionary(),
            }
        ).Compose(heading);

    private static Line NewLine(
        EventEnvelope envelope,
        string subject,
        Record value,
        IReadOnlyList<ReadingSource>? sources
    ) => new(envelope.Version, envelope.Version, subject, value, envelope.Actor, envelope.Time, sources ?? []);

    private Sheet Add(Line line, int begun)
    {
        var slot = this[line.Slot];
        return new(
            Lines.Add(line.Id, line),
            Slots.SetItem(line.Slot, new(slot.Standing.Add(line.Id), slot.Count + begun))
        );
    }

    private Sheet Swap(Line old, Line line) =>
        old.Slot == line.Slot
            ? new(
                Lines.Add(line.Id, line with { Place = old.Place }),
                Slots.SetItem(
                    old.Slot,
                    this[old.Slot] with
                    {
                        Standing = this[old.Slot].Standing.Replace(old.Id, line.Id),
                    }
                )
            )
            : Add(line with { Place = old.Place }, begun: 1);

    private Sheet Drop(Line old) => new(Lines.Remove(old.Id), Without(old));

    private Sheet Supersede(Line old, string reason, bool stays) =>
        new(Lines.SetItem(old.Id, old with { Superseded = reason, InRecord = stays }), Without(old));

    private ImmutableDictionary<string, Slot> Without(Line old) =>
        Slots.SetItem(old.Slot, this[old.Slot] with { Standing = this[old.Slot].Standing.Remove(old.Id) });
}
