using System.Globalization;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;

namespace Calibration.Portal.RecordSheets;

/// <summary>An entry that stands, and its place.</summary>
internal sealed record PlacedEntry(FieldPath Path, Entry Entry);

/// <summary>The entries of a verification that stand, by their places.</summary>
public sealed class SheetEntries
{
    private readonly ILookup<FieldPath, Entry> slots;
    private RecordForm? form;

    public SheetEntries(Verification verification)
    {
        Verification = verification;
        slots = verification
            .Entries.Where(entry => entry.Superseded.Length == 0)
            .OrderBy(NumberOf)
            .ToLookup(entry => EntryPaths.SlotOf(entry.Value));
        Standing =
        [
            .. slots.SelectMany(slot => slot.Select((entry, nth) => new PlacedEntry(Nth(slot.Key, nth), entry))),
        ];
    }

    public Verification Verification { get; }

    public Record Record => Verification.Record;

    internal RecordForm Form => form ??= Procedures.Of(Record).Form(Record);

    internal IReadOnlyList<PlacedEntry> Standing { get; }

    internal Entry? EntryAt(FieldPath path) => slots[path.Slot()].ElementAtOrDefault(path.Nth());

    internal object? ValueAt(FieldPath path) => EntryAt(path) is { } entry ? path.GetAlone(entry.Value) : null;

    /// <summary>The elements that a list has.</summary>
    internal List<PlacedEntry> In(FieldPath list) =>
        [.. Standing.Where(placed => placed.Path.Field == list.Field && placed.Path.Parent.Equals(list.Parent))];

    /// <summary>The value that this place held before its last correction; null if it has had none.</summary>
    internal (object? Old, string Reason)? CorrectionAt(FieldPath path)
    {
        for (var entry = EntryAt(path); entry is { Replaces: > 0 }; )
        {
            var earlier = Verification.Entries.FirstOrDefault(other => other.Id == entry.Replaces);
            if (
                earlier is not null
                && path.GetAlone(earlier.Value) is { } old
                && !old.Equals(path.GetAlone(entry.Value))
            )
            {
                return (old, earlier.Superseded);
            }

            entry = earlier;
        }

        return null;
    }

    /// <summary>The place that a JSON path of the record names, as far as it is that of a field; null if it is an item's id.</summary>
    internal FieldPath? Locate(string jsonPath)
    {
        var holder = Standing
            .Where(it =>
                jsonPath == it.Entry.Path || jsonPath.StartsWith(it.Entry.Path + ".", StringComparison.Ordinal)
            )
            .MaxBy(it => it.Entry.Path.Length)
            ?.Path
            ?? FieldPath.Root;
        var path = holder.Then(PathParser.JsonPath(Record.Descriptor, jsonPath).Skip(holder.Steps.Length));
        return path.Steps.IsEmpty ? null : path;
    }

    private static FieldPath Nth(FieldPath slot, int nth) =>
        slot.Field.IsRepeated ? slot.At(slot.Steps[^1].Keys, nth) : slot;

    // A balance that is measured again moves to the end of the record, and keeps the number in its subject.
    private static int NumberOf(Entry entry) =>
        int.TryParse(entry.Subject.Split('#')[^1], CultureInfo.InvariantCulture, out var number) ? number : 0;
}
