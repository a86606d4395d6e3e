using System.Collections;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Acquisition.Entries;

/// <summary>The one value in a record that holds one entry alone, and the way down to it.</summary>
internal sealed record EntryLeaf(IReadOnlyList<(FieldDescriptor Field, object Value)> Steps)
{
    public FieldDescriptor Field => Steps[^1].Field;

    public object Value => Steps[^1].Value;

    public EntryKind Kind => Field.MarkedKind() == EntryKind.Unspecified ? EntryKind.Setting : Field.MarkedKind();

    /// <summary>It has a field to say that it was superseded, so a record can keep it beside its replacement.</summary>
    public bool CanStay => (Value as IMessage)?.Descriptor.SupersededField() is not null;

    public static EntryLeaf Of(Record entry)
    {
        var steps = new List<(FieldDescriptor, object)>();
        IMessage? owner = entry;
        while (owner?.GivenFields().FirstOrDefault(given => !given.Field.IsKey()) is ({ } field, { } found))
        {
            var value = found is IList list ? list[0]! : found;
            steps.Add((field, value));
            owner = field.IsContainer() ? (IMessage)value : null;
        }

        return new(steps);
    }

    /// <summary>Puts an entry into a record, and gives its path there.</summary>
    public static string Add(Record record, Record entry, string superseded = "")
    {
        var leaf = Of(entry.Clone());
        if (superseded.Length > 0)
        {
            leaf.Field.MessageType.SupersededField()!.PutIn((IMessage)leaf.Value, superseded);
        }

        IMessage? owner = record;
        var path = FieldPath.Root;
        foreach (var (field, value) in leaf.Steps)
        {
            var step = new PathStep(field, Index: field.IsRepeated ? PlaceIn(owner, field, value) : null);
            path = path.Then(step);

            // Once a step is put in, all that lies below it came along.
            var existing = field.IsContainer() ? step.Get(owner) as IMessage : null;
            if (owner is not null && existing is null)
            {
                field.PutIn(owner, value);
            }

            owner = existing;
        }

        return path.ToString();
    }

    // A container joins the one that has its keys. All else goes at the end of its list.
    private static int PlaceIn(IMessage? owner, FieldDescriptor field, object value)
    {
        var list = field.ValueIn(owner) as IList ?? Array.Empty<object>();
        return field.IsContainer()
            ? list.Cast<object>().TakeWhile(other => EntryMarks.KeyText(other) != EntryMarks.KeyText(value)).Count()
            : list.Count;
    }
}
