using Calibration.Contracts.Client;
using Grpc.Core;

namespace Calibration.Acquisition.Entries;

/// <summary>
/// Decides which events take what was sent into the entries. A value that is there already changes nothing, one that only adds to
/// an entry completes it, and any other replaces it, which needs a reason. Use each instance once.
/// </summary>
/// <param name="version">The stream's version, from which the ids of new entries follow.</param>
internal sealed class EntryReconciler(
    EntrySet entries,
    long version,
    string reason,
    Func<SentEntry, IReadOnlyList<ReadingSource>?> sourcesOf
)
{
    private readonly List<object> events = [];
    private readonly List<FieldError> unexplained = [];

    // For each slot, the standing entries that nothing sent has matched yet.
    private readonly Dictionary<string, List<RecordedEntry>> unmatched = [];
    private readonly Dictionary<string, int> begun = [];

    // Entries that were sent as superseded, and wait for the reading that replaces them.
    private readonly List<(Earlier Entry, string Slot, string Reason)> waiting = [];
    private List<RecordedEntry>? superseded;

    /// <summary>The entry that each new value became.</summary>
    public List<(long Id, SentEntry Sent)> Made { get; } = [];

    /// <summary>Adds to the entries. A plain list grows.</summary>
    public IReadOnlyList<object> Add(IEnumerable<SentEntry> all) => Take(all, whole: false);

    /// <summary>Makes the entries equal to a whole record. What the register supplied stays, even if the record leaves it out.</summary>
    public IReadOnlyList<object> MakeEqual(IEnumerable<SentEntry> all) => Take(all, whole: true);

    /// <summary>Replaces or completes one named entry, whatever its keys.</summary>
    public IReadOnlyList<object> Replace(RecordedEntry old, IReadOnlyList<SentEntry> all)
    {
        var values = all.Count == 1 ? all : [.. all.Where(sent => !sent.IsHolder)];
        if (values is not [{ Superseded: "" } sent] || EntryLeaf.Of(sent.Value).Field != EntryLeaf.Of(old.Value).Field)
        {
            throw Refuse.Invalid("readings", "one_entry_needed", old.Subject);
        }

        if (sent.Slot != old.Slot && (sent.Numbered || entries[sent.Slot].Standing.Count > 0))
        {
            throw Refuse.Exists(sent.Path, "other_entry", sent.Slot);
        }

        Replace(old, sent);
        return Finish();
    }

    private List<object> Take(IEnumerable<SentEntry> all, bool whole)
    {
        foreach (var sent in all)
        {
            var candidates = sent.Numbered && !whole ? [] : Unmatched(sent.Slot);
            if (sent.Superseded.Length > 0)
            {
                TakeSuperseded(sent, candidates);
            }
            else
            {
                TakeStanding(sent, candidates);
            }
        }

        events.AddRange(
            waiting.Select(old => new EntryStruck(
                old.Entry.Id,
                old.Entry.Subject,
                old.Entry.Value,
                old.Reason,
                OldStays: true
            ))
        );
        var leftOut = whole ? entries.Slots.Keys.SelectMany(Unmatched) : [];
        foreach (var old in leftOut.Where(entry => !entry.FromRegister).OrderBy(entry => entry.Id))
        {
            NeedReason(old.Subject, "left_out");
            events.Add(old.Strike(reason));
        }

        return Finish();
    }

    private void TakeStanding(SentEntry sent, List<RecordedEntry> candidates)
    {
        // Plain numbers are matched by their place in the list, so that their order is that of the record.
        var byPlace = sent.Numbered && EntryLeaf.Of(sent.Value).Value is double;
        if (!byPlace && Claim(candidates, sent) is not null)
        {
            return;
        }

        if (Succeed(sent) is not null)
        {
            return;
        }

        if (candidates is [var old, ..])
        {
            candidates.RemoveAt(0);
            Replace(old, sent);
        }
        else
        {
            Begin(sent);
        }
    }

    private void TakeSuperseded(SentEntry sent, List<RecordedEntry> candidates)
    {
        superseded ??= [.. entries.ById.Values.Where(entry => entry.Superseded.Length > 0)];
        if (Claim(superseded, sent) is not null)
        {
            return;
        }

        if (string.IsNullOrWhiteSpace(sent.Superseded))
        {
            throw Refuse.Invalid(sent.Path + ".superseded", "blank_reason");
        }

        var earlier = Claim(candidates, sent) is { } standing
            ? new(standing.Id, standing.Subject, standing.Value)
            : Succeed(sent) ?? Begin(sent);
        waiting.Add((earlier, sent.Slot, sent.Superseded));
    }

    private static RecordedEntry? Claim(List<RecordedEntry> known, SentEntry sent)
    {
        var same = known.Find(entry => entry.Value.IsSameAs(sent.Value));
        if (same is not null)
        {
            known.Remove(same);
        }

        return same;
    }

    private Earlier? Succeed(SentEntry sent)
    {
        var index = waiting.FindIndex(old => old.Slot == sent.Slot);
        if (index < 0 || sent.Numbered)
        {
            return null;
        }

        var (old, _, why) = waiting[index];
        waiting.RemoveAt(index);
        return Make(
            sent,
            old.Subject,
            new EntryRemeasured(old.Id, old.Subject, old.Value, sent.Value, why, OldStays: true, sourcesOf(sent))
        );
    }

    private Earlier Begin(SentEntry sent)
    {
        var number = begun[sent.Slot] = begun.GetValueOrDefault(sent.Slot, entries[sent.Slot].Count) + 1;
        var subject = sent.Numbered ? $"{sent.Slot}#{number}" : sent.Slot;
        return Make(
            sent,
            subject,
            EntryRecorded.Of(EntryLeaf.Of(sent.Value).Kind, subject, sent.Value, sourcesOf(sent))
        );
    }

    private void Replace(RecordedEntry old, SentEntry sent)
    {
        var subject = sent.Numbered ? old.Subject : sent.Slot;
        if (old.Value.IsSameAs(sent.Value))
        {
            return;
        }

        if (string.IsNullOrWhiteSpace(reason) && old.Value.FirstDifference(sent.Value) is null)
        {
            Make(sent, subject, new EntryCompleted(old.Id, subject, old.Value, sent.Value, sourcesOf(sent)));
            return;
        }

        NeedReason(sent.Path, "has_value");
        Make(
            sent,
            subject,
            new EntryRemeasured(
                old.Id,
                subject,
                old.Value,
                sent.Value,
                reason,
                EntryLeaf.Of(old.Value).CanStay,
                sourcesOf(sent)
            )
        );
    }

    private Earlier Make(SentEntry sent, string subject, object data)
    {
        events.Add(data);
        Made.Add((version + events.Count, sent));
        return new(version + events.Count, subject, sent.Value);
    }

    private void NeedReason(string field, string key)
    {
        if (string.IsNullOrWhiteSpace(reason))
        {
            unexplained.Add(new(field, Texts.Get("reason." + key)));
        }
    }

    private List<RecordedEntry> Unmatched(string slot) =>
        unmatched.TryGetValue(slot, out var known)
            ? known
            : unmatched[slot] = [.. entries[slot].Standing.Select(id => entries.ById[id])];

    private List<object> Finish()
    {
        if (unexplained.Count > 0)
        {
            throw RefusalException.Of(StatusCode.FailedPrecondition, "REASON_NEEDED", unexplained);
        }

        if (entries.ById.Count + events.Count(data => data is EntryRecorded or EntryRemeasured) > EntrySet.MostEntries)
        {
            throw Refuse.Of(StatusCode.ResourceExhausted, "", "too_many_entries", EntrySet.MostEntries);
        }

        return events;
    }

    private sealed record Earlier(long Id, string Subject, Record Value);
}
