using System.Collections;
using Google.Protobuf;

namespace Calibration.Acquisition.Entries;

/// <summary>The one value in a record that holds one entry alone, and the way down to it.</summary>
internal sealed record Leaf(IReadOnlyList<(RecordField Field, object Value)> Steps)
{
    public RecordField Field => Steps[^1].Field;

    public object Value => Steps[^1].Value;

    /// <summary>It has a field to say that it was superseded, so a record can keep it beside its replacement.</summary>
    public bool CanStay => RecordField.SupersededOf(Value) is not null;

    public static Leaf Of(Record entry)
    {
        var steps = new List<(RecordField, object)>();
        for (IMessage? message = entry; message is not null; )
        {
            var owner = message;
            message = null;
            foreach (var field in RecordField.Of(owner))
            {
                if (!field.IsKey && field.In(owner) is { } found)
                {
                    var value = found is IList list ? list[0]! : found;
                    steps.Add((field, value));
                    message = field.IsContainer ? (IMessage)value : null;
                    break;
                }
            }
        }

        return new(steps);
    }

    /// <summary>Protobuf's own Equals takes an absent number for 0.</summary>
    public static bool Same(Record first, Record second) =>
        first.Equals(second) && FirstDifference(first, second) is null && FirstDifference(second, first) is null;

    /// <summary>The path of the first value in one message that another lacks or has otherwise; null if the other only adds to it.</summary>
    public static string? FirstDifference(IMessage part, IMessage whole)
    {
        foreach (var field in RecordField.Of(part))
        {
            if (field.In(part) is { } value && Differs(value, field.In(whole)) is { } below)
            {
                return field.Name + below;
            }
        }

        return null;

        static string? Differs(object value, object? other) =>
            (value, other) switch
            {
                (IMessage first, IMessage second) => FirstDifference(first, second) is { } path ? "." + path : null,
                (IList first, IList second) when first.Count == second.Count => Enumerable
                    .Range(0, first.Count)
                    .Select(index => Differs(first[index]!, second[index]) is { } path ? $"[{index}]{path}" : null)
                    .FirstOrDefault(path => path is not null),
                _ => value.Equals(other) ? null : "",
            };
    }

    /// <summary>Puts an entry into a record, and gives its path there.</summary>
    public static string Add(Record record, Record entry, string superseded = "")
    {
        var leaf = Of(entry.Clone());
        if (superseded.Length > 0)
        {
            RecordField.SupersededOf(leaf.Value)!.Accessor.SetValue((IMessage)leaf.Value, superseded);
        }

        IMessage? owner = record;
        var path = new List<string>();
        foreach (var (field, value) in leaf.Steps)
        {
            var present = owner is null ? null : field.In(owner);
            var index = present is IList list ? IndexIn(list, field, value) : 0;
            path.Add(field.Descriptor.IsRepeated ? $"{field.Name}[{index}]" : field.Name);

            // Once a step is put in, all that lies below it came along.
            var existing =
                !field.IsContainer ? null
                : present is IList elements ? (index < elements.Count ? elements[index] : null)
                : present;
            if (owner is not null && existing is null)
            {
                field.Put(owner, value);
            }

            owner = (IMessage?)existing;
        }

        return string.Join('.', path);
    }

    private static int IndexIn(IList list, RecordField field, object value) =>
        field.IsContainer && Piece.KeysOf(value) is var keys
            ? list.Cast<object>().TakeWhile(element => Piece.KeysOf(element) != keys).Count()
            : list.Count;
}
