using System.Collections;
using System.Collections.Concurrent;
using System.Globalization;
using Calibration.Contracts.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Portal.Sheets;

/// <summary>What record.proto says of its fields, and their values with "absent" told from zero.</summary>
internal static class RecordFields
{
    private static readonly ConcurrentDictionary<FieldDescriptor, bool> Containers = new();
    private static readonly ConcurrentDictionary<MessageDescriptor, FieldDescriptor[]> KnownKeys = new();

    /// <summary>A container is taken apart into entries, and is none itself.</summary>
    public static bool IsContainer(this FieldDescriptor field) =>
        Containers.GetOrAdd(field, static field =>
            field.FieldType == FieldType.Message
            && field.GetOptions()?.HasExtension(EntryOptionsExtensions.Entry) != true
        );

    /// <summary>The fields that name an element of a list. A full-pressure balance has none of its own, since it may be repeated.</summary>
    public static FieldDescriptor[] Keys(this MessageDescriptor message) =>
        KnownKeys.GetOrAdd(message, static message =>
            [
                .. message
                    .Fields.InFieldNumberOrder()
                    .Where(field =>
                        message == FullPressure.Types.Point.Descriptor
                            ? field.Name is "stroke" or "pressure"
                            : field.GetOptions()?.GetExtension(EntryOptionsExtensions.Key) == true
                    ),
            ]
        );

    /// <summary>Whether a list may hold several elements with the same keys.</summary>
    public static bool Repeats(this MessageDescriptor message) => message == FullPressure.Types.Point.Descriptor;

    /// <summary>The fields that a person fills in: a reading is marked as superseded by correcting it.</summary>
    public static IEnumerable<FieldDescriptor> Enterable(this MessageDescriptor message) =>
        message
            .Fields.InFieldNumberOrder()
            .Where(field => field.Name != "superseded" && !message.Keys().Contains(field));

    public static FieldDescriptor Named(this MessageDescriptor message, string jsonName) =>
        message.Find(jsonName) ?? throw new KeyNotFoundException($"{message.Name} has no {jsonName}.");

    public static FieldDescriptor? Find(this MessageDescriptor message, string jsonName) =>
        message.Fields.InFieldNumberOrder().FirstOrDefault(field => field.JsonName == jsonName);

    public static IMessage New(this MessageDescriptor message) => message.Parser.ParseFrom(ByteString.Empty);

    /// <summary>The value, or null if it is absent.</summary>
    public static object? In(this FieldDescriptor field, IMessage message) =>
        field.Accessor.GetValue(message) switch
        {
            null or "" or IList { Count: 0 } => null,
            var value when field.HasPresence => value is IMessage || field.Accessor.HasValue(message) ? value : null,
            false => null,
            Enum choice when Convert.ToInt32(choice, CultureInfo.InvariantCulture) == 0 => null,
            var value => value,
        };

    /// <summary>Sets a field that is no list, or clears it.</summary>
    public static void Set(this FieldDescriptor field, IMessage message, object? value)
    {
        if (value is null)
        {
            field.Accessor.Clear(message);
        }
        else
        {
            field.Accessor.SetValue(message, value);
        }
    }

    /// <summary>A message with the keys of an element and nothing else; null for an element that is a number.</summary>
    public static IMessage? KeysOf(object element)
    {
        if (element is not IMessage message)
        {
            return null;
        }

        var keys = message.Descriptor.New();
        Array.ForEach(message.Descriptor.Keys(), key => key.Set(keys, key.In(message)));
        return keys;
    }

    /// <summary>An element's keys as one text, such as Up,40.</summary>
    public static string Format(object? element) =>
        element is IMessage message
            ? string.Join(
                ',',
                message
                    .Descriptor.Keys()
                    .Select(key =>
                        key.In(message) is double number
                            ? (number + 0.0).ToString("R", CultureInfo.InvariantCulture)
                            : Convert.ToString(key.In(message), CultureInfo.InvariantCulture)
                    )
            )
            : "";

    /// <summary>Whether a value says anything beyond which element it is.</summary>
    public static bool HasContent(object? value) =>
        value switch
        {
            null => false,
            IMessage message => message.Descriptor.Enterable().Any(field => HasContent(field.In(message))),
            IList list => list.Cast<object>().Any(HasContent),
            _ => true,
        };
}
