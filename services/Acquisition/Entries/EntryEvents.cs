namespace Calibration.Acquisition.Entries;

/// <summary>A new entry, whose id is the version of this event. It goes at the end of its list.</summary>
/// <param name="Value">A record that holds it alone.</param>
/// <param name="Sources">Where it came from; null for a person.</param>
public abstract record EntryRecorded(string Subject, Record Value, IReadOnlyList<ReadingSource>? Sources)
{
    internal static EntryRecorded Of(
        EntryKind kind,
        string subject,
        Record value,
        IReadOnlyList<ReadingSource>? sources
    ) =>
        kind switch
        {
            EntryKind.Condition => new ConditionRecorded(subject, value, sources),
            EntryKind.Check => new CheckRecorded(subject, value, sources),
            EntryKind.StartPoint => new StartPointRecorded(subject, value, sources),
            EntryKind.Balance => new BalanceRecorded(subject, value, sources),
            EntryKind.Reading => new ReadingRecorded(subject, value, sources),
            EntryKind.Weighing => new WeighingRecorded(subject, value, sources),
            _ => new SettingRecorded(subject, value, sources),
        };
}

[Event("setting_recorded")]
public sealed record SettingRecorded(string Subject, Record Value, IReadOnlyList<ReadingSource>? Sources)
    : EntryRecorded(Subject, Value, Sources);

[Event("condition_recorded")]
public sealed record ConditionRecorded(string Subject, Record Value, IReadOnlyList<ReadingSource>? Sources)
    : EntryRecorded(Subject, Value, Sources);

[Event("check_recorded")]
public sealed record CheckRecorded(string Subject, Record Value, IReadOnlyList<ReadingSource>? Sources)
    : EntryRecorded(Subject, Value, Sources);

[Event("start_point_recorded")]
public sealed record StartPointRecorded(string Subject, Record Value, IReadOnlyList<ReadingSource>? Sources)
    : EntryRecorded(Subject, Value, Sources);

[Event("balance_recorded")]
public sealed record BalanceRecorded(string Subject, Record Value, IReadOnlyList<ReadingSource>? Sources)
    : EntryRecorded(Subject, Value, Sources);

[Event("reading_recorded")]
public sealed record ReadingRecorded(string Subject, Record Value, IReadOnlyList<ReadingSource>? Sources)
    : EntryRecorded(Subject, Value, Sources);

[Event("weighing_recorded")]
public sealed record WeighingRecorded(string Subject, Record Value, IReadOnlyList<ReadingSource>? Sources)
    : EntryRecorded(Subject, Value, Sources);

/// <summary>An entry gained values and lost none. The fuller one takes its place.</summary>
[Event("entry_completed")]
public sealed record EntryCompleted(
    long Entry,
    string Subject,
    Record Old,
    Record Value,
    IReadOnlyList<ReadingSource>? Sources
);

/// <summary>An entry was measured again, or corrected.</summary>
/// <param name="OldStays">
/// The old value stays in the record, marked with the reason, and the new one goes at the end. Otherwise the new one
/// takes its place.
/// </param>
[Event("entry_remeasured")]
public sealed record EntryRemeasured(
    long Entry,
    string Subject,
    Record Old,
    Record Value,
    string Reason,
    bool OldStays,
    IReadOnlyList<ReadingSource>? Sources
);

/// <param name="OldStays">The value stays in the record, marked with the reason.</param>
[Event("entry_struck")]
public sealed record EntryStruck(long Entry, string Subject, Record Old, string Reason, bool OldStays);
