using System.Collections.Immutable;

namespace Calibration.Acquisition.Entries;

/// <summary>An entry, as it stands.</summary>
/// <param name="Place">Entries go into the record in this order.</param>
internal sealed record RecordedEntry(
    long Id,
    long Place,
    string Subject,
    Record Value,
    Actor Actor,
    DateTimeOffset Time,
    IReadOnlyList<ReadingSource> Sources
)
{
    private const string Register = "registry";

    /// <summary>The sources of a value that the register supplied.</summary>
    public static readonly ReadingSource[] RegisterSources = [new() { Instrument = Register }];

    public long Replaces { get; init; }

    /// <summary>Why it does not stand; empty while it does.</summary>
    public string Superseded { get; init; } = "";

    public bool InRecord { get; init; } = true;

    /// <summary>The subject, less the number that one of a plain list has.</summary>
    public string Slot =>
        Subject.LastIndexOf('#') > Subject.LastIndexOf(']') ? Subject[..Subject.LastIndexOf('#')] : Subject;

    public bool FromRegister => Sources is [{ Instrument: Register }];

    public EntryStruck Strike(string reason) => new(Id, Subject, Value, reason, EntryLeaf.Of(Value).CanStay);
}

/// <summary>The entries of one slot.</summary>
/// <param name="Standing">Those that are not superseded, in the record's order.</param>
/// <param name="Count">How many have ever been begun.</param>
internal sealed record EntrySlot(ImmutableList<long> Standing, int Count)
{
    public static readonly EntrySlot Empty = new([], 0);
}

/// <summary>All of a verification's entries. Taking in an event costs the same however many there are.</summary>
internal sealed record EntrySet(
    ImmutableDictionary<long, RecordedEntry> ById,
    ImmutableDictionary<string, EntrySlot> Slots
)
{
    /// <summary>The most entries of one verification, superseded ones included.</summary>
    public const int MostEntries = 5000;

    public static readonly EntrySet Empty = new([], []);

    public IEnumerable<RecordedEntry> InOrder => ById.Values.OrderBy(entry => entry.Place).ThenBy(entry => entry.Id);

    public EntrySlot this[string slot] => Slots.GetValueOrDefault(slot, EntrySlot.Empty);

    /// <summary>The same set if the event is no entry's.</summary>
    public EntrySet After(EventEnvelope envelope) =>
        envelope.Data switch
        {
            EntryRecorded added => Add(NewEntry(envelope, added.Subject, added.Value, added.Sources), begun: 1),
            EntryCompleted completed => Complete(ById[completed.Entry], completed, envelope),
            EntryRemeasured again => Remeasure(ById[again.Entry], again, envelope),
            EntryStruck struck => Supersede(ById[struck.Entry], struck.Reason, struck.OldStays),
            _ => this,
        };

    /// <summary>The record that the entries make under a heading.</summary>
    /// <param name="paths">Is told where each went.</param>
    /// <param name="wanted">Which entries to take; all if null.</param>
    public Record Compose(
        Record heading,
        IDictionary<long, string>? paths = null,
        Func<RecordedEntry, bool>? wanted = null
    )
    {
        var record = heading.Clone();
        foreach (var entry in InOrder.Where(entry => entry.InRecord && wanted?.Invoke(entry) != false))
        {
            var path = EntryLeaf.Add(record, entry.Value, entry.Superseded);
            paths?.Add(entry.Id, path);
        }

        return record;
    }

    private static RecordedEntry NewEntry(
        EventEnvelope envelope,
        string subject,
        Record value,
        IReadOnlyList<ReadingSource>? sources
    ) => new(envelope.Version, envelope.Version, subject, value, envelope.Actor, envelope.Time, sources ?? []);

    private EntrySet Complete(RecordedEntry old, EntryCompleted completed, EventEnvelope envelope)
    {
        var fuller = NewEntry(
            envelope,
            completed.Subject,
            completed.Value,
            [.. old.Sources, .. completed.Sources ?? []]
        );
        var swapped = Swap(old, fuller with { Replaces = old.Replaces });
        return new(swapped.ById.Remove(old.Id), swapped.SlotsWithout(old));
    }

    private EntrySet Remeasure(RecordedEntry old, EntryRemeasured again, EventEnvelope envelope)
    {
        var entry = NewEntry(envelope, again.Subject, again.Value, again.Sources) with { Replaces = old.Id };
        var both = again.OldStays ? Add(entry, begun: 0) : Swap(old, entry);
        return both.Supersede(old, again.Reason, again.OldStays);
    }

    private EntrySet Add(RecordedEntry entry, int begun)
    {
        var slot = this[entry.Slot];
        return new(
            ById.Add(entry.Id, entry),
            Slots.SetItem(entry.Slot, new(slot.Standing.Add(entry.Id), slot.Count + begun))
        );
    }

    private EntrySet Swap(RecordedEntry old, RecordedEntry entry)
    {
        var placed = entry with { Place = old.Place };
        return old.Slot == entry.Slot
            ? new(ById.Add(entry.Id, placed), SlotsWith(old.Slot, this[old.Slot].Standing.Replace(old.Id, entry.Id)))
            : Add(placed, begun: 1);
    }

    private EntrySet Supersede(RecordedEntry old, string reason, bool stays) =>
        new(ById.SetItem(old.Id, old with { Superseded = reason, InRecord = stays }), SlotsWithout(old));

    private ImmutableDictionary<string, EntrySlot> SlotsWithout(RecordedEntry old) =>
        SlotsWith(old.Slot, this[old.Slot].Standing.Remove(old.Id));

    private ImmutableDictionary<string, EntrySlot> SlotsWith(string slot, ImmutableList<long> standing) =>
        Slots.SetItem(slot, new(standing, this[slot].Count));
}
