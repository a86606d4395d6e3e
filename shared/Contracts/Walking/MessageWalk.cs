using System.Collections;
using System.Globalization;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Walking;

/// <summary>The values of any message, with "absent" told from zero. Protobuf's own getters and Equals take the two for the same.</summary>
internal static class MessageWalk
{
    /// <summary>
    /// The value, or null if it is absent. An empty text or list, an unspecified choice and a plain false or 0 are
    /// absent.
    /// </summary>
    public static object? ValueIn(this FieldDescriptor field, IMessage? message)
    {
        if (message is null)
        {
            return null;
        }

        var value = field.Accessor.GetValue(message);
        if (field.HasPresence)
        {
            return value is IMessage || field.Accessor.HasValue(message) ? value : null;
        }

        var isAbsent = value switch
        {
            string text => text.Length == 0,
            ICollection items => items.Count == 0,
            ByteString bytes => bytes.IsEmpty,
            _ => Convert.ToDouble(value, CultureInfo.InvariantCulture) == 0,
        };
        return isAbsent ? null : value;
    }

    /// <summary>The message's own list, which may be changed.</summary>
    public static IList ListIn(this FieldDescriptor field, IMessage message) => (IList)field.Accessor.GetValue(message);

    /// <summary>Sets a field, or adds to it if it is a list. Null clears it.</summary>
    public static void PutIn(this FieldDescriptor field, IMessage message, object? value)
    {
        if (value is null)
        {
            field.Accessor.Clear(message);
        }
        else if (field.IsRepeated)
        {
            field.ListIn(message).Add(value);
        }
        else
        {
            field.Accessor.SetValue(message, value);
        }
    }

    /// <summary>The fields that have a value, in the order of their numbers. A list comes whole.</summary>
    public static IEnumerable<(FieldDescriptor Field, object Value)> GivenFields(this IMessage message)
    {
        foreach (var field in message.Descriptor.Fields.InFieldNumberOrder())
        {
            if (field.ValueIn(message) is { } value)
            {
                yield return (field, value);
            }
        }
    }

    /// <summary>Every number, text and choice that a message holds, however deep, with its path. A map is one value.</summary>
    public static IEnumerable<(FieldPath Path, object Value)> Leaves(this IMessage message) =>
        LeavesAt(FieldPath.Root, message);

    /// <summary>
    /// The JSON path of the first value in one message that another lacks or has otherwise; null if the other only adds
    /// to it.
    /// </summary>
    public static string? FirstDifference(this IMessage part, IMessage whole)
    {
        foreach (var (field, value) in part.GivenFields())
        {
            if (DifferenceBelow(value, field.ValueIn(whole)) is { } below)
            {
                return field.JsonName + below;
            }
        }

        return null;
    }

    /// <summary>Whether two messages have the same values, and lack the same.</summary>
    public static bool IsSameAs(this IMessage first, IMessage second) =>
        first.Equals(second) && first.FirstDifference(second) is null && second.FirstDifference(first) is null;

    public static IMessage NewMessage(this MessageDescriptor type) => (IMessage)Activator.CreateInstance(type.ClrType)!;

    public static IMessage DeepCopy(this IMessage message) =>
        message.Descriptor.Parser.ParseFrom(message.ToByteString());

    public static FieldDescriptor? FindByJsonName(this MessageDescriptor type, string jsonName) =>
        type.Fields.InDeclarationOrder().FirstOrDefault(field => field.JsonName == jsonName);

    private static IEnumerable<(FieldPath Path, object Value)> LeavesAt(FieldPath path, object value) =>
        value switch
        {
            IMessage message => message
                .GivenFields()
                .SelectMany(given => LeavesAt(path.Then(given.Field), given.Value)),
            IList list => list.Cast<object>().SelectMany((element, index) => LeavesAt(path.At(index), element)),
            _ => [(path, value)],
        };

    private static string? DifferenceBelow(object value, object? other)
    {
        if (value is IMessage part && other is IMessage whole)
        {
            return part.FirstDifference(whole) is { } path ? "." + path : null;
        }

        if (value is not IList first || other is not IList second || first.Count != second.Count)
        {
            return value.Equals(other) ? null : "";
        }

        for (var index = 0; index < first.Count; index++)
        {
            if (DifferenceBelow(first[index]!, second[index]) is { } path)
            {
                return $"[{index}]{path}";
            }
        }

        return null;
    }
}
