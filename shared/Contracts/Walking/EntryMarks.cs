using System.Collections.Concurrent;
using System.Globalization;
using Calibration.Contracts.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Walking;

/// <summary>What the <c>entry</c> and <c>key</c> options of record.proto say of its fields.</summary>
internal static class EntryMarks
{
    // Protobuf copies a field's options each time that they are asked for.
    private static readonly ConcurrentDictionary<FieldDescriptor, EntryKind> Kinds = new();
    private static readonly ConcurrentDictionary<MessageDescriptor, FieldDescriptor[]> Keys = new();

    /// <summary>The kind of entry that a field is marked as; unspecified if it has no mark.</summary>
    public static EntryKind MarkedKind(this FieldDescriptor field) =>
        Kinds.GetOrAdd(field, static field =>
            field.GetOptions()?.GetExtension(EntryOptionsExtensions.Entry) ?? default
        );

    /// <summary>A container is taken apart into entries, and is none itself.</summary>
    public static bool IsContainer(this FieldDescriptor field) =>
        field.FieldType == FieldType.Message && field.MarkedKind() == EntryKind.Unspecified;

    public static bool IsKey(this FieldDescriptor field) => Array.IndexOf(field.ContainingType.KeyFields(), field) >= 0;

    /// <summary>The fields that tell an element from the others of its list; none if its list may repeat itself.</summary>
    public static FieldDescriptor[] KeyFields(this MessageDescriptor type) =>
        Keys.GetOrAdd(type, static type => [.. type.Fields.InFieldNumberOrder().Where(HasKeyOption)]);

    /// <summary>
    /// The fields that say which reading an element is: its keys, or the stroke and pressure of one that may be
    /// repeated.
    /// </summary>
    public static FieldDescriptor[] NamingFields(this MessageDescriptor type) =>
        type.KeyFields().Length > 0 || type.SupersededField() is null
            ? type.KeyFields()
            : [.. type.Fields.InFieldNumberOrder().Where(field => field.Name is "stroke" or "pressure")];

    /// <summary>An element's keys as an entry's subject spells them, such as <c>[UP,40]</c>; empty if its kind has none.</summary>
    public static string KeyText(object? element) =>
        element is IMessage message ? Spell(message, message.Descriptor.KeyFields()) : "";

    /// <summary>Some fields of a message in brackets, spelt as keys are; empty for no fields.</summary>
    public static string Spell(IMessage message, FieldDescriptor[] fields) =>
        fields.Length == 0 ? "" : $"[{string.Join(',', fields.Select(key => Spell(key, key.ValueIn(message))))}]";

    /// <summary>A new message with the keys of this one, and nothing else.</summary>
    public static IMessage KeysAlone(this IMessage message) => message.Only(message.Descriptor.KeyFields());

    /// <summary>A new message with some plain fields of this one.</summary>
    public static IMessage Only(this IMessage message, IEnumerable<FieldDescriptor> fields)
    {
        var copy = message.Descriptor.NewMessage();
        foreach (var field in fields)
        {
            field.PutIn(copy, field.ValueIn(message));
        }

        return copy;
    }

    /// <summary>The field in which a reading says why it was measured again; null for a kind that has none.</summary>
    public static FieldDescriptor? SupersededField(this MessageDescriptor type) => type.FindFieldByName("superseded");

    /// <summary>Why a reading was measured again; empty while it stands.</summary>
    public static string WhySuperseded(this IMessage reading) =>
        reading.Descriptor.SupersededField()?.ValueIn(reading) as string ?? "";

    private static bool HasKeyOption(FieldDescriptor field) =>
        field.GetOptions()?.GetExtension(EntryOptionsExtensions.Key) == true;

    // Adding 0 turns -0 into 0.
    private static string? Spell(FieldDescriptor key, object? value) =>
        value switch
        {
            Enum choice => key.EnumType.FindValueByNumber(Convert.ToInt32(choice, null))?.Name,
            double number => (number + 0.0).ToString("R", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };
}
