using System.Globalization;
using Calibration.Contracts.V1;

namespace Calibration.Portal.Sheets;

/// <summary>The entries of a verification that stand, by their places.</summary>
public sealed class Sheet
{
    private readonly ILookup<string, (Address Address, Entry Entry)> slots;

    public Sheet(Verification verification)
    {
        Verification = verification;

        // A balance that is measured again moves to the end of the record, and keeps the number in its subject.
        slots = verification
            .Entries.Where(entry => entry.Superseded.Length == 0)
            .OrderBy(entry =>
                entry.Subject.Split('#') is [_, .., var last]
                && int.TryParse(last, CultureInfo.InvariantCulture, out var number)
                && !entry.Subject.EndsWith(']')
                    ? number
                    : 0
            )
            .Select(entry => (Address: Address.Of(entry.Value), Entry: entry))
            .ToLookup(line => line.Address.Slot);
        Standing =
        [
            .. slots.SelectMany(slot =>
                slot.Select(
                    (line, nth) =>
                        (nth == 0 ? line.Address : line.Address.At(line.Address.Steps[^1].Keys, nth), line.Entry)
                )
            ),
        ];
    }

    public Verification Verification { get; }

    public Record Record => Verification.Record;

    internal IReadOnlyList<(Address Address, Entry Entry)> Standing { get; }

    internal Entry? EntryAt(Address address) => slots[address.Slot].ElementAtOrDefault(address.Nth).Entry;

    internal object? ValueAt(Address address) => EntryAt(address) is { } entry ? address.Read(entry.Value) : null;

    /// <summary>The elements that a list has.</summary>
    internal IEnumerable<(Address Address, Entry Entry)> In(Address list) =>
        Standing.Where(line => line.Address.Field == list.Field && line.Address.At(null).Id == list.At(null).Id);

    /// <summary>How many elements a list without keys has.</summary>
    internal int Count(Address list) =>
        Enumerable.Range(0, int.MaxValue).First(nth => ValueAt(list.At(null, nth)) is null);

    /// <summary>The value that this place held before its last correction; null if it has had none.</summary>
    internal (object? Old, string Reason)? CorrectionAt(Address address)
    {
        for (var entry = EntryAt(address); entry is { Replaces: > 0 }; )
        {
            var earlier = Verification.Entries.FirstOrDefault(other => other.Id == entry.Replaces);
            if (
                earlier is not null
                && address.Read(earlier.Value) is { } old
                && !Equals(old, address.Read(entry.Value))
            )
            {
                return (old, earlier.Superseded);
            }

            entry = earlier;
        }

        return null;
    }

    /// <summary>The place that a JSON path of the record names, as far as it is that of a field; null if it is an item's id.</summary>
    internal Address? Locate(string path)
    {
        var (address, entry) = Standing
            .Where(line => path == line.Entry.Path || path.StartsWith(line.Entry.Path + ".", StringComparison.Ordinal))
            .DefaultIfEmpty()
            .MaxBy(line => line.Entry?.Path.Length ?? 0);
        address ??= Address.Root;
        foreach (var name in path[(entry?.Path.Length ?? 0)..].Split('.', StringSplitOptions.RemoveEmptyEntries))
        {
            if (
                address.Steps is [.., { Field.FieldType: not Google.Protobuf.Reflection.FieldType.Message }]
                || address.Message.Find(name.Split('[')[0]) is not { } field
            )
            {
                return address.Steps.IsEmpty ? null : address;
            }

            address = address.Then(new Step(field));
        }

        return address.Steps.IsEmpty ? null : address;
    }
}
