using System.Collections;
using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using System.Text.Json;
using Calibration.Contracts.Walking;
using Calibration.Records.Files;
using Calibration.Records.Forms;
using Calibration.Records.Values;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Records.Json;

/// <summary>Fills a message from proto3 JSON in one pass, noting each fault and going on.</summary>
internal ref struct JsonMessageReader
{
    private static readonly ConcurrentDictionary<MessageDescriptor, Dictionary<string, FieldDescriptor>> FieldsByName =
        new();

    private readonly ReadOnlySpan<byte> json;
    private readonly Faults faults = new();
    private readonly List<(string? Name, int Index)> path = [];
    private Utf8JsonReader reader;
    private int values;

    private JsonMessageReader(ReadOnlySpan<byte> json)
    {
        this.json = json;
        reader = new(json, new JsonReaderOptions { MaxDepth = Limits.Nesting });
    }

    public static void Read(ReadOnlySpan<byte> json, IMessage message) => new JsonMessageReader(json).ReadRoot(message);

    private void ReadRoot(IMessage message)
    {
        if (json.Trim(" \t\r\n"u8).IsEmpty)
        {
            throw Faults.Refusal("", "file.empty");
        }

        try
        {
            reader.Read();
            ReadMessage(message);
            reader.Read();
        }
        catch (JsonException error)
        {
            var key = reader.CurrentDepth >= Limits.Nesting - 1 ? "json.depth" : "json.syntax";
            faults.Add(Path(), key, error.LineNumber + 1, error.BytePositionInLine + 1, Limits.Nesting);
        }
        catch (InvalidOperationException)
        {
            // The reader's way of refusing half a surrogate pair.
            faults.Add(Path(), "json.escape");
        }

        faults.ThrowIfAny();
    }

    private IMessage? ReadMessage(IMessage message)
    {
        if (reader.TokenType != JsonTokenType.StartObject)
        {
            Wrong("json.object");
            return null;
        }

        var fields = FieldsByName.GetOrAdd(message.Descriptor, NamesOf);
        Span<bool> seen = stackalloc bool[message.Descriptor.Fields.InDeclarationOrder().Count];
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.GetString()!;
            path.Add((name, 0));
            reader.Read();
            if (!fields.TryGetValue(name, out var field))
            {
                var nearest = Spelling.Nearest(name, fields.Values.Select(known => known.JsonName));
                Refuse(nearest is null ? "json.unknown" : "json.misspelt", nearest);
            }
            else if (seen[field.Index])
            {
                Refuse("json.twice");
            }
            else
            {
                seen[field.Index] = true;
                ReadField(message, field);
            }

            path.RemoveAt(path.Count - 1);
        }

        return message;
    }

    private void ReadField(IMessage message, FieldDescriptor field)
    {
        if (reader.TokenType == JsonTokenType.Null)
        {
            return;
        }

        if (field.IsMap)
        {
            ReadMap((IDictionary)field.Accessor.GetValue(message), field.MessageType);
        }
        else if (field.IsRepeated)
        {
            ReadList(message, field);
        }
        else if (field.RealContainingOneof?.Accessor.GetCaseFieldDescriptor(message) is { } other)
        {
            Refuse("json.oneof", other.JsonName);
        }
        else if (ReadValue(field) is { } value)
        {
            field.Accessor.SetValue(message, value);
        }
    }

    private void ReadList(IMessage message, FieldDescriptor field)
    {
        if (reader.TokenType != JsonTokenType.StartArray)
        {
            Wrong("json.list");
            return;
        }

        for (var index = 0; reader.Read() && reader.TokenType != JsonTokenType.EndArray; index++)
        {
            if (index == Limits.RecordRows)
            {
                throw Faults.Refusal(Path(), "json.length", Limits.RecordRows);
            }

            path.Add((null, index));
            if (ReadBound(field) is { } bound)
            {
                bound.Field.PutIn(message, bound.Number);
            }
            else if (ReadValue(field) is { } value)
            {
                field.PutIn(message, value);
            }

            path.RemoveAt(path.Count - 1);
        }
    }

    /// <summary>A text such as "&gt;500" in a list of numbers that takes bounds.</summary>
    private readonly BoundedValue? ReadBound(FieldDescriptor field) =>
        field.FieldType == FieldType.Double && reader.TokenType == JsonTokenType.String
            ? BoundedValue
                .Read(new(1, 1, reader.GetString()!), field, number => Quantities.Read(number, null, default))
                ?.Value as BoundedValue
            : null;

    private void ReadMap(IDictionary map, MessageDescriptor entry)
    {
        if (reader.TokenType != JsonTokenType.StartObject)
        {
            Wrong("json.object");
            return;
        }

        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.GetString()!;
            path.Add((name, 0));
            reader.Read();
            var key = entry.Fields[1].FieldType == FieldType.String ? name : Integer(entry.Fields[1].FieldType, name);
            if (key is null || map.Contains(key))
            {
                Refuse(key is null ? "json.unknown" : "json.twice");
            }
            else if (ReadValue(entry.Fields[2]) is { } value)
            {
                map.Add(key, value);
            }

            path.RemoveAt(path.Count - 1);
        }
    }

    private object? ReadValue(FieldDescriptor field) =>
        field.FieldType switch
        {
            _ when ++values > Limits.RecordValues => throw Faults.Refusal("", "json.values", Limits.RecordValues),
            FieldType.Message when field.MessageType.File.Package == "google.protobuf" => ReadWellKnown(
                field.MessageType
            ),
            FieldType.Message => ReadMessage(field.MessageType.Parser.ParseFrom(ReadOnlySpan<byte>.Empty)),
            FieldType.Double => ReadDouble(),
            FieldType.Float => ReadFloat(),
            FieldType.String when reader.TokenType != JsonTokenType.String => Wrong("json.text"),
            FieldType.String => reader.GetString() is { Length: <= Limits.TextLength } text
                ? text
                : Refuse("file.text", Limits.TextLength),
            FieldType.Bool => reader.TokenType is JsonTokenType.True or JsonTokenType.False
                ? reader.GetBoolean()
                : Wrong("json.flag"),
            FieldType.Bytes => reader.TokenType == JsonTokenType.String && reader.TryGetBytesFromBase64(out var bytes)
                ? ByteString.CopyFrom(bytes)
                : Wrong("json.bytes"),
            FieldType.Enum => ReadChoice(field.EnumType),
            _ => Integer(field.FieldType, Scalar()) ?? Wrong("json.integer"),
        };

    private object? ReadFloat() =>
        ReadDouble() switch
        {
            double number when float.IsFinite((float)number) => (float)number,
            double => Wrong("json.number"),
            _ => null,
        };

    private object? ReadDouble()
    {
        if (reader.TokenType == JsonTokenType.Number && reader.TryGetDouble(out var number) && double.IsNormal(number))
        {
            return number;
        }

        // A number too small for a double would become zero, which it is not.
        var text = Scalar();
        return
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number)
            && double.IsFinite(number)
            && (number != 0 || !text.Split('e', 'E')[0].AsSpan().ContainsAnyInRange('1', '9'))
            ? number
            : Wrong("json.number");
    }

    private object? ReadChoice(EnumDescriptor type)
    {
        var choice = reader.TokenType switch
        {
            JsonTokenType.String => type.Values.FirstOrDefault(Named(reader.GetString()!)),
            JsonTokenType.Number when reader.TryGetInt32(out var number) => type.FindValueByNumber(number),
            _ => null,
        };
        return choice is null
            ? Wrong(
                "json.choice",
                string.Join(", ", type.Values.Where(value => value.Number != 0).Select(value => value.Name))
            )
            : Enum.ToObject(type.ClrType, choice.Number);

        static Func<EnumValueDescriptor, bool> Named(string name) => value => value.Name == name;
    }

    private object? ReadWellKnown(MessageDescriptor type)
    {
        var start = (int)reader.TokenStartIndex;
        reader.Skip();
        try
        {
            return JsonParser.Default.Parse(Encoding.UTF8.GetString(json[start..(int)reader.BytesConsumed]), type);
        }
        catch (IOException)
        {
            return Refuse("json.wellKnown", type.Name);
        }
    }

    private static object? Integer(FieldType type, string text) =>
        !decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        || !decimal.IsInteger(number)
            ? null
            : type switch
            {
                FieldType.Int32
                or FieldType.SInt32
                or FieldType.SFixed32 when number is >= int.MinValue and <= int.MaxValue => (int)number,
                FieldType.UInt32 or FieldType.Fixed32 when number is >= 0 and <= uint.MaxValue => (uint)number,
                FieldType.Int64
                or FieldType.SInt64
                or FieldType.SFixed64 when number is >= long.MinValue and <= long.MaxValue => (long)number,
                FieldType.UInt64 or FieldType.Fixed64 when number is >= 0 and <= ulong.MaxValue => (ulong)number,
                _ => (object?)null,
            };

    private static Dictionary<string, FieldDescriptor> NamesOf(MessageDescriptor message)
    {
        var names = new Dictionary<string, FieldDescriptor>(StringComparer.Ordinal);
        foreach (var field in message.Fields.InDeclarationOrder())
        {
            names[field.Name] = names[field.JsonName] = field;
        }

        return names;
    }

    private string Scalar() =>
        reader.TokenType switch
        {
            JsonTokenType.String => reader.GetString()!,
            JsonTokenType.StartObject => "{…}",
            JsonTokenType.StartArray => "[…]",
            _ => Encoding.UTF8.GetString(reader.ValueSpan),
        };

    private object? Wrong(string key, string? choices = null) =>
        Refuse(
            key,
            reader.TokenType == JsonTokenType.String ? $"\"{Faults.Quote(Scalar())}\"" : Faults.Quote(Scalar()),
            choices
        );

    private object? Refuse(string key, params object?[] arguments)
    {
        faults.Add(Path(), key, arguments);
        reader.Skip();
        return null;
    }

    private readonly string Path() =>
        path.Count == 0
            ? ""
            : string.Concat(
                path.Select(
                    (step, i) => step.Name is null ? $"[{step.Index}]" : (i == 0 ? "" : ".") + Faults.Quote(step.Name)
                )
            );
}
