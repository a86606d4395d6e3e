using System.Collections;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Portal.RecordSheets;

/// <summary>
/// Paths as the sheet uses them: by keys, so that they stay the same while readings are added and superseded. Each lies in one entry,
/// which is recorded, corrected and struck out whole, and which the API gives as a record that holds it alone.
/// </summary>
internal static class EntryPaths
{
    /// <summary>The entry that a place is a part of.</summary>
    public static FieldPath Entry(this FieldPath path) => new(path.Steps[..path.EntryDepth()]);

    /// <summary>The same for all the entries that differ only in which of several they are.</summary>
    public static FieldPath Slot(this FieldPath path) =>
        new([.. path.Entry().Steps.Select(step => step with { Index = null })]);

    /// <summary>Which of the entries of its slot a place lies in, from 0.</summary>
    public static int Nth(this FieldPath path) => path.Entry().Steps[^1].Index ?? 0;

    /// <summary>The slot of the one entry that a record holds.</summary>
    public static FieldPath SlotOf(Record alone)
    {
        var path = FieldPath.Root;
        var owner = (IMessage?)alone;
        while (owner is not null && ContentOf(owner).FirstOrDefault() is ({ } field, { } value))
        {
            var element = (value is IList list ? list[0] : value) as IMessage;
            var naming = field.IsRepeated ? element?.Descriptor.NamingFields() : null;
            path = path.Then(new PathStep(field, naming is { Length: > 0 } ? element!.Only(naming) : null));
            owner = field.IsContainer() ? element : null;
        }

        return path;
    }

    /// <summary>The value here, in a record that holds its entry alone.</summary>
    public static object? GetAlone(this FieldPath path, Record alone) => Alone(path).Get(alone);

    /// <summary>Sets or clears the value here, in a record that is empty or holds its entry alone.</summary>
    public static void SetAlone(this FieldPath path, Record alone, object? value)
    {
        if (alone.CalculateSize() == 0)
        {
            var slot = path.Slot();
            (slot.Steps[^1].Keys is null ? slot.Parent : slot).Make(alone);
        }

        Alone(path).Set(alone, value);

        // Within an entry, a part that has lost its last value goes too.
        for (
            var part = Alone(path).Parent;
            part.Steps.Length > path.EntryDepth() && !HasContent(part.Get(alone));
            part = part.Parent
        )
        {
            part.Set(alone, null);
        }
    }

    /// <summary>Whether a value says anything beyond which element it is.</summary>
    public static bool HasContent(object? value) =>
        value is IMessage message ? message.Leaves().Any(leaf => IsContent(leaf.Path.Field)) : value is not null;

    private static int EntryDepth(this FieldPath path) =>
        Math.Min(path.Steps.TakeWhile(step => step.Field.IsContainer()).Count() + 1, path.Steps.Length);

    private static FieldPath Alone(FieldPath path)
    {
        var entry = path.Entry().Steps.Select(step => new PathStep(step.Field, null, step.Field.IsRepeated ? 0 : null));
        return new([.. entry, .. path.Steps[path.EntryDepth()..]]);
    }

    private static IEnumerable<(FieldDescriptor Field, object Value)> ContentOf(IMessage message) =>
        message.GivenFields().Where(given => IsContent(given.Field));

    private static bool IsContent(FieldDescriptor field) =>
        !field.ContainingType.NamingFields().Contains(field) && field != field.ContainingType.SupersededField();
}
