using System.Collections;
using System.Collections.Concurrent;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Acquisition.Entries;

/// <summary>A field of a record, with what record.proto's options say of it. This is all that Acquisition knows of any procedure.</summary>
internal sealed record RecordField(FieldDescriptor Descriptor, EntryKind Marked, bool IsKey)
{
    private static readonly ConcurrentDictionary<MessageDescriptor, RecordField[]> Known = new();

    public string Name => Descriptor.JsonName;

    /// <summary>It is taken apart into entries, and is none itself.</summary>
    public bool IsContainer => Marked == EntryKind.Unspecified && Descriptor.FieldType == FieldType.Message;

    public EntryKind Kind => Marked == EntryKind.Unspecified ? EntryKind.Setting : Marked;

    public static RecordField[] Of(IMessage message) =>
        Known.GetOrAdd(message.Descriptor, descriptor =>
            [
                .. descriptor
                    .Fields.InFieldNumberOrder()
                    .Select(field => new RecordField(
                        field,
                        field.GetOptions()?.GetExtension(EntryOptionsExtensions.Entry) ?? EntryKind.Unspecified,
                        field.GetOptions()?.GetExtension(EntryOptionsExtensions.Key) ?? false
                    )),
            ]
        );

    /// <summary>The field in which a reading says why it was measured again, if it has one.</summary>
    public static FieldDescriptor? SupersededOf(object value) =>
        (value as IMessage)?.Descriptor.FindFieldByName("superseded");

    public static IMessage NewLike(IMessage message) => (IMessage)Activator.CreateInstance(message.GetType())!;

    /// <summary>The value, or null if it is absent.</summary>
    public object? In(IMessage message) =>
        Descriptor.Accessor.GetValue(message) switch
        {
            null or "" or IList { Count: 0 } => null,
            var value when Descriptor.HasPresence => value is IMessage || Descriptor.Accessor.HasValue(message)
                ? value
                : null,
            false => null,
            Enum choice when Convert.ToInt32(choice, null) == 0 => null,
            var value => value,
        };

    /// <summary>Sets the field, or adds to it if it is a list.</summary>
    public void Put(IMessage message, object value)
    {
        if (Descriptor.IsRepeated)
        {
            ((IList)Descriptor.Accessor.GetValue(message)).Add(value);
        }
        else
        {
            Descriptor.Accessor.SetValue(message, value);
        }
    }
}
