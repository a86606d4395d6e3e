using System.Collections;
using System.Globalization;
using Google.Protobuf;

namespace Calibration.Acquisition.Entries;

/// <summary>One value or reading of a record that was sent.</summary>
/// <param name="Slot">What it is of: its field, with its keys if it has any.</param>
/// <param name="Numbered">It is one of a list without keys, so many can stand in its slot.</param>
/// <param name="Value">A record that holds it alone, less its <paramref name="Superseded"/>.</param>
/// <param name="Path">Where it stood in what was sent.</param>
/// <param name="IsHolder">It only says that a keyed container, such as a span, is there.</param>
internal sealed record Piece(
    string Slot,
    bool Numbered,
    EntryKind Kind,
    Record Value,
    string Path,
    string Superseded = "",
    bool IsHolder = false
)
{
    /// <summary>Takes a record apart, in its own order. The heading is left out.</summary>
    public static List<Piece> Split(Record record)
    {
        var pieces = new List<Piece>();
        var body = record.Clone();
        foreach (var field in Heading.Fields)
        {
            field.Descriptor.Accessor.Clear(body);
        }

        Split(body, "", "", message => (Record)message, pieces);
        return pieces;
    }

    private static void Split(
        IMessage message,
        string slot,
        string path,
        Func<IMessage, Record> wrap,
        List<Piece> pieces
    )
    {
        foreach (var field in RecordField.Of(message))
        {
            if (field.IsKey || field.In(message) is not { } value)
            {
                continue;
            }

            if (value is not IList list)
            {
                Take(field, value, slot + field.Name, path + field.Name, numbered: false);
                continue;
            }

            for (var index = 0; index < list.Count; index++)
            {
                var keys = KeysOf(list[index]!);
                Take(
                    field,
                    list[index]!,
                    slot + field.Name + keys,
                    $"{path}{field.Name}[{index}]",
                    numbered: keys.Length == 0
                );
            }
        }

        void Take(RecordField field, object value, string ownSlot, string ownPath, bool numbered)
        {
            if (!field.IsContainer)
            {
                var mark = RecordField.SupersededOf(value);
                var superseded = (string?)mark?.Accessor.GetValue((IMessage)value) ?? "";
                mark?.Accessor.Clear((IMessage)value);
                pieces.Add(new(ownSlot, numbered, field.Kind, Alone(field, value), ownPath, superseded));
                return;
            }

            if (field.Descriptor.IsRepeated)
            {
                pieces.Add(
                    pieces.Exists(piece => piece.IsHolder && piece.Slot == ownSlot)
                        ? throw Refuse.Invalid(ownPath, "listed_twice")
                        : new(
                            ownSlot,
                            false,
                            field.Kind,
                            Alone(field, KeysAlone((IMessage)value)),
                            ownPath,
                            IsHolder: true
                        )
                );
            }

            Split((IMessage)value, ownSlot + ".", ownPath + ".", inner => Alone(field, inner), pieces);
        }

        Record Alone(RecordField field, object value)
        {
            var owner = KeysAlone(message);
            field.Put(owner, value);
            return wrap(owner);
        }
    }

    /// <summary>The keys that tell an element from the others of its list, such as [UP,40]; empty if its kind has none.</summary>
    public static string KeysOf(object element) =>
        element is IMessage message
        && Array.FindAll(RecordField.Of(message), field => field.IsKey) is { Length: > 0 } keys
            ? $"[{string.Join(',', keys.Select(key => Format(key, key.In(message))))}]"
            : "";

    private static string? Format(RecordField key, object? value) =>
        value switch
        {
            Enum choice => key.Descriptor.EnumType.FindValueByNumber(Convert.ToInt32(choice, null)).Name,
            double number => (number + 0.0).ToString("R", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };

    private static IMessage KeysAlone(IMessage message)
    {
        var shell = RecordField.NewLike(message);
        foreach (var field in RecordField.Of(message))
        {
            if (field.IsKey && field.In(message) is { } key)
            {
                field.Put(shell, key);
            }
        }

        return shell;
    }
}
