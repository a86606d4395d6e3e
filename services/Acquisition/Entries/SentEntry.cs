using System.Collections;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Acquisition.Entries;

/// <summary>One value or reading of a record that was sent.</summary>
/// <param name="Slot">What it is of: its field, with its keys if it has any.</param>
/// <param name="Numbered">It is one of a list without keys, so many can stand in its slot.</param>
/// <param name="Value">A record that holds it alone, less its <paramref name="Superseded"/>.</param>
/// <param name="Path">Where it stood in what was sent.</param>
/// <param name="IsHolder">It only says that a keyed container, such as a span, is there.</param>
internal sealed record SentEntry(
    string Slot,
    bool Numbered,
    Record Value,
    string Path,
    string Superseded = "",
    bool IsHolder = false
)
{
    /// <summary>Takes a record apart, in its own order. The heading is left out.</summary>
    public static List<SentEntry> Split(Record record)
    {
        var entries = new List<SentEntry>();
        var body = record.Clone();
        FixedHeading.Replace(body, new());
        Split(body, "", "", message => (Record)message, entries);
        return entries;
    }

    /// <param name="wrap">Makes a record of a message that stands where this one does.</param>
    private static void Split(
        IMessage message,
        string slot,
        string path,
        Func<IMessage, Record> wrap,
        List<SentEntry> entries
    )
    {
        foreach (var (field, value) in message.GivenFields().Where(given => !given.Field.IsKey()))
        {
            if (value is not IList list)
            {
                Take(field, value, slot + field.JsonName, path + field.JsonName, numbered: false);
                continue;
            }

            foreach (var (index, element) in list.Cast<object>().Index())
            {
                var keys = EntryMarks.KeyText(element);
                Take(
                    field,
                    element,
                    slot + field.JsonName + keys,
                    $"{path}{field.JsonName}[{index}]",
                    numbered: keys.Length == 0
                );
            }
        }

        void Take(FieldDescriptor field, object value, string ownSlot, string ownPath, bool numbered)
        {
            if (!field.IsContainer())
            {
                var reading = value as IMessage;
                var superseded = reading?.WhySuperseded() ?? "";
                reading?.Descriptor.SupersededField()?.PutIn(reading, null);
                entries.Add(new(ownSlot, numbered, Alone(field, value), ownPath, superseded));
                return;
            }

            var container = (IMessage)value;
            if (field.IsRepeated)
            {
                if (entries.Exists(entry => entry.IsHolder && entry.Slot == ownSlot))
                {
                    throw Refuse.Invalid(ownPath, "listed_twice");
                }

                entries.Add(
                    new(ownSlot, Numbered: false, Alone(field, container.KeysAlone()), ownPath, IsHolder: true)
                );
            }

            Split(container, ownSlot + ".", ownPath + ".", inner => Alone(field, inner), entries);
        }

        Record Alone(FieldDescriptor field, object value)
        {
            var owner = message.KeysAlone();
            field.PutIn(owner, value);
            return wrap(owner);
        }
    }
}
