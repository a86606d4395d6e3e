using Calibration.Contracts.Client;
using Grpc.Core;

namespace Calibration.Acquisition.Entries;

/// <summary>
/// Decides which events take what was sent into a sheet. A value that is there already changes nothing, one that only adds to
/// an entry completes it, and any other replaces it, which needs a reason. Use each instance once.
/// </summary>
/// <param name="version">The stream's version, from which the ids of new entries follow.</param>
internal sealed class Entering(
    Sheet sheet,
    long version,
    string reason,
    Func<Piece, IReadOnlyList<ReadingSource>?> sourcesOf
)
{
    private readonly List<object> events = [];
    private readonly List<FieldError> unexplained = [];

    // For each slot, the standing entries that nothing sent has matched yet.
    private readonly Dictionary<string, List<Line>> unmatched = [];
    private readonly Dictionary<string, int> begun = [];

    // Entries that were sent as superseded, and wait for the reading that replaces them.
    private readonly List<(Earlier Entry, string Slot, string Reason)> waiting = [];
    private List<Line>? superseded;

    /// <summary>The entry that each new value became.</summary>
    public List<(long Id, Piece Piece)> Made { get; } = [];

    /// <summary>Adds to the sheet. A plain list grows.</summary>
    public IReadOnlyList<object> Add(IEnumerable<Piece> pieces) => Take(pieces, whole: false);

    /// <summary>Makes the sheet equal to a whole record. What the register supplied stays, even if the record leaves it out.</summary>
    public IReadOnlyList<object> MakeEqual(IEnumerable<Piece> pieces) => Take(pieces, whole: true);

    /// <summary>Replaces or completes one named entry, whatever its keys.</summary>
    public IReadOnlyList<object> Replace(Line old, IReadOnlyList<Piece> pieces)
    {
        var values = pieces.Count == 1 ? pieces : [.. pieces.Where(piece => !piece.IsHolder)];
        if (values is not [{ Superseded: "" } piece] || Leaf.Of(piece.Value).Field != Leaf.Of(old.Value).Field)
        {
            throw Refuse.Invalid("readings", "one_entry_needed", old.Subject);
        }

        if (piece.Slot != old.Slot && (piece.Numbered || sheet[piece.Slot].Standing.Count > 0))
        {
            throw Refuse.Exists(piece.Path, "other_entry", piece.Slot);
        }

        Replace(old, piece);
        return Finish();
    }

    private List<object> Take(IEnumerable<Piece> pieces, bool whole)
    {
        foreach (var piece in pieces)
        {
            var candidates = piece.Numbered && !whole ? [] : Unmatched(piece.Slot);
            if (piece.Superseded.Length > 0)
            {
                TakeSuperseded(piece, candidates);
            }
            else
            {
                TakeStanding(piece, candidates);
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
        foreach (
            var old in whole
                ? sheet
                    .Slots.Keys.SelectMany(Unmatched)
                    .Where(line => !line.FromRegister)
                    .OrderBy(line => line.Id)
                    .ToList()
                : []
        )
        {
            NeedReason(old.Subject, "left_out");
            events.Add(new EntryStruck(old.Id, old.Subject, old.Value, reason, Leaf.Of(old.Value).CanStay));
        }

        return Finish();
    }

    private void TakeStanding(Piece piece, List<Line> candidates)
    {
        // Plain numbers are matched by their place in the list, so that their order is that of the record.
        var byPlace = piece.Numbered && Leaf.Of(piece.Value).Value is double;
        if (!byPlace && Claim(candidates, piece) is not null)
        {
            return;
        }

        if (!piece.Numbered && Succeed(piece) is not null)
        {
            return;
        }

        if (candidates is [var old, ..])
        {
            candidates.RemoveAt(0);
            Replace(old, piece);
        }
        else
        {
            Begin(piece);
        }
    }

    private void TakeSuperseded(Piece piece, List<Line> candidates)
    {
        superseded ??= [.. sheet.Lines.Values.Where(line => line.Superseded.Length > 0)];
        if (Claim(superseded, piece) is null)
        {
            var entry = Claim(candidates, piece) is { } standing
                ? new(standing.Id, standing.Subject, standing.Value)
                : (piece.Numbered ? null : Succeed(piece)) ?? Begin(piece);
            waiting.Add(
                (
                    entry,
                    piece.Slot,
                    string.IsNullOrWhiteSpace(piece.Superseded)
                        ? throw Refuse.Invalid(piece.Path + ".superseded", "blank_reason")
                        : piece.Superseded
                )
            );
        }
    }

    private static Line? Claim(List<Line> lines, Piece piece)
    {
        var index = lines.FindIndex(line => Leaf.Same(line.Value, piece.Value));
        var line = index < 0 ? null : lines[index];
        if (line is not null)
        {
            lines.RemoveAt(index);
        }

        return line;
    }

    private Earlier? Succeed(Piece piece)
    {
        var index = waiting.FindIndex(old => old.Slot == piece.Slot);
        if (index < 0)
        {
            return null;
        }

        var (old, _, why) = waiting[index];
        waiting.RemoveAt(index);
        return Make(
            piece,
            old.Subject,
            new EntryRemeasured(old.Id, old.Subject, old.Value, piece.Value, why, OldStays: true, sourcesOf(piece))
        );
    }

    private Earlier Begin(Piece piece)
    {
        var number = begun[piece.Slot] = begun.GetValueOrDefault(piece.Slot, sheet[piece.Slot].Count) + 1;
        var subject = piece.Numbered ? $"{piece.Slot}#{number}" : piece.Slot;
        return Make(piece, subject, EntryRecorded.Of(piece.Kind, subject, piece.Value, sourcesOf(piece)));
    }

    private void Replace(Line old, Piece piece)
    {
        var subject = piece.Numbered ? old.Subject : piece.Slot;
        if (Leaf.Same(old.Value, piece.Value))
        {
            return;
        }

        if (string.IsNullOrWhiteSpace(reason) && Leaf.FirstDifference(old.Value, piece.Value) is null)
        {
            Make(piece, subject, new EntryCompleted(old.Id, subject, old.Value, piece.Value, sourcesOf(piece)));
            return;
        }

        NeedReason(piece.Path, "has_value");
        Make(
            piece,
            subject,
            new EntryRemeasured(
                old.Id,
                subject,
                old.Value,
                piece.Value,
                reason,
                Leaf.Of(old.Value).CanStay,
                sourcesOf(piece)
            )
        );
    }

    private Earlier Make(Piece piece, string subject, object happening)
    {
        events.Add(happening);
        Made.Add((version + events.Count, piece));
        return new(version + events.Count, subject, piece.Value);
    }

    private void NeedReason(string field, string key)
    {
        if (string.IsNullOrWhiteSpace(reason))
        {
            unexplained.Add(new(field, Texts.Get("reason." + key)));
        }
    }

    private List<Line> Unmatched(string slot) =>
        unmatched.TryGetValue(slot, out var lines)
            ? lines
            : unmatched[slot] = [.. sheet[slot].Standing.Select(id => sheet.Lines[id])];

    private List<object> Finish() =>
        unexplained.Count > 0 ? throw Refusal.Of(StatusCode.FailedPrecondition, "REASON_NEEDED", unexplained)
        : sheet.Lines.Count + events.Count(happening => happening is EntryRecorded or EntryRemeasured)
        > Sheet.MostEntries
            ? throw Refuse.Of(StatusCode.ResourceExhausted, "", "too_many_entries", Sheet.MostEntries)
        : events;

    private sealed record Earlier(long Id, string Subject, Record Value);
}
