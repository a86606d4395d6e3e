using System.Collections;
using System.Text.Json;
using System.Text.Json.Serialization;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Acquisition.Audits;

/// <summary>
/// Reads records and results straight from the event's bytes. Protobuf's own parser works on a string, and would take a quarter of
/// a replay. Whatever is not a plain value in a known field is left to it.
/// </summary>
internal static class QuickJson
{
    public static JsonSerializerOptions Options { get; } = Create();

    private static JsonSerializerOptions Create()
    {
        var options = new JsonSerializerOptions(EventJson.Options);
        options.Converters.Insert(0, new Converter<Record>());
        options.Converters.Insert(0, new Converter<Evaluation>());
        return options;
    }

    private static bool TryFill(ref Utf8JsonReader json, IMessage message)
    {
        if (json.TokenType != JsonTokenType.StartObject)
        {
            return false;
        }

        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            if (
                Find(ref json, message.Descriptor) is not { } field
                || !json.Read()
                || !TrySet(ref json, message, field)
            )
            {
                return false;
            }
        }

        return true;
    }

    private static FieldDescriptor? Find(ref Utf8JsonReader json, MessageDescriptor message)
    {
        var fields = message.Fields.InDeclarationOrder();
        for (var index = 0; index < fields.Count; index++)
        {
            if (System.Text.Ascii.Equals(json.ValueSpan, fields[index].JsonName))
            {
                return fields[index];
            }
        }

        return null;
    }

    private static bool TrySet(ref Utf8JsonReader json, IMessage message, FieldDescriptor field)
    {
        if (!field.IsRepeated)
        {
            var value = Value(ref json, field);
            if (value is not null)
            {
                field.Accessor.SetValue(message, value);
            }

            return value is not null;
        }

        var items = field.Accessor.GetValue(message);
        if (json.TokenType != (field.IsMap ? JsonTokenType.StartObject : JsonTokenType.StartArray))
        {
            return false;
        }

        while (json.Read() && json.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
        {
            if (
                items is IDictionary<string, double> map
                && json.GetString() is { } key
                && json.Read()
                && json.TokenType == JsonTokenType.Number
                && double.IsFinite(json.GetDouble())
            )
            {
                map[key] = json.GetDouble();
            }
            else if (items is IList list && Value(ref json, field) is { } element)
            {
                list.Add(element);
            }
            else
            {
                return false;
            }
        }

        return true;
    }

    private static object? Value(ref Utf8JsonReader json, FieldDescriptor field) =>
        (field.FieldType, json.TokenType) switch
        {
            (FieldType.Double, JsonTokenType.Number) when json.GetDouble() is var number && double.IsFinite(number) =>
                number,
            (FieldType.Int32, JsonTokenType.Number) when json.TryGetInt32(out var whole) => whole,
            (FieldType.Bool, JsonTokenType.True or JsonTokenType.False) => json.GetBoolean(),
            (FieldType.String, JsonTokenType.String) => json.GetString(),
            (FieldType.Enum, JsonTokenType.String)
                when field.EnumType.FindValueByName(json.GetString()) is { } choice => Enum.ToObject(
                field.EnumType.ClrType,
                choice.Number
            ),
            (FieldType.Message, _)
                when field.MessageType.File.Package == field.File.Package
                    && (IMessage)Activator.CreateInstance(field.MessageType.ClrType)! is var nested
                    && TryFill(ref json, nested) => nested,
            _ => null,
        };

    private sealed class Converter<T> : JsonConverter<T>
        where T : IMessage, new()
    {
        public override T? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var message = new T();
            var attempt = reader;
            if (!TryFill(ref attempt, message))
            {
                return JsonSerializer.Deserialize<T>(ref reader, EventJson.Options);
            }

            reader = attempt;
            return message;
        }

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, value, EventJson.Options);
    }
}
