using System.Collections;
using Calibration.Contracts.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Bench.Spooling;

/// <summary>Adds readings to the bench's own copy of a record, as the server adds them to the verification.</summary>
internal static class RecordMerge
{
    public static void Add(IMessage record, IMessage readings, string reason)
    {
        foreach (var field in readings.Descriptor.Fields.InFieldNumberOrder())
        {
            var isEntry = field.GetOptions()?.HasExtension(EntryOptionsExtensions.Entry) == true;
            switch (field.Accessor.GetValue(readings), field.Accessor.GetValue(record))
            {
                case (IList added, IList list):
                    foreach (var element in added)
                    {
                        AddTo(list, element, isEntry, reason);
                    }

                    break;
                case (IMessage part, IMessage whole) when !isEntry:
                    Add(whole, part, reason);
                    break;
                case (var value, _)
                    when field.HasPresence ? field.Accessor.HasValue(readings) : value is string { Length: > 0 }:
                    field.Accessor.SetValue(record, Copy(value));
                    break;
            }
        }
    }

    private static void AddTo(IList list, object element, bool isEntry, string reason)
    {
        if (
            element is not IMessage added
            || list.OfType<IMessage>().FirstOrDefault(old => IsSame(old, added)) is not { } standing
        )
        {
            list.Add(Copy(element));
        }
        else if (!isEntry)
        {
            Add(standing, added, reason);
        }
        else if (reason.Length == 0)
        {
            list[list.IndexOf(standing)] = Copy(added);
        }
        else
        {
            Superseded(standing)!.Accessor.SetValue(standing, reason);
            list.Add(Copy(added));
        }
    }

    private static bool IsSame(IMessage old, IMessage added) =>
        Superseded(old)?.Accessor.GetValue(old) is null or ""
        && old.Descriptor.Fields.InFieldNumberOrder()
            .Where(field => field.GetOptions()?.GetExtension(EntryOptionsExtensions.Key) == true)
            .All(key => key.Accessor.GetValue(old).Equals(key.Accessor.GetValue(added)));

    private static FieldDescriptor? Superseded(IMessage entry) => entry.Descriptor.FindFieldByName("superseded");

    private static object Copy(object value) =>
        value is IMessage message ? message.Descriptor.Parser.ParseFrom(message.ToByteString()) : value;
}
