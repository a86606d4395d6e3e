using System.Buffers;
using System.Collections;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Records.Json;

/// <summary>Writes proto3 JSON, with fields in the order of their declaration.</summary>
internal static class JsonMessageWriter
{
    public static byte[] Write(IMessage message, bool indented)
    {
        var buffer = new ArrayBufferWriter<byte>(4096);
        using (
            var writer = new Utf8JsonWriter(
                buffer,
                new()
                {
                    Indented = indented,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
        {
            WriteMessage(writer, message);
        }

        return buffer.WrittenSpan.ToArray();
    }

    private static void WriteMessage(Utf8JsonWriter writer, IMessage message)
    {
        if (message.Descriptor.File.Package == "google.protobuf")
        {
            writer.WriteRawValue(JsonFormatter.Default.Format(message));
            return;
        }

        writer.WriteStartObject();
        foreach (var field in message.Descriptor.Fields.InDeclarationOrder().Where(field => IsSet(message, field)))
        {
            writer.WritePropertyName(field.JsonName);
            WriteValue(writer, field, field.Accessor.GetValue(message));
        }

        writer.WriteEndObject();
    }

    /// <summary>Whether a field says anything: it is present or, where the schema keeps no presence, not its default.</summary>
    public static bool IsSet(IMessage message, FieldDescriptor field) =>
        field.HasPresence
            ? field.Accessor.HasValue(message)
            : field.Accessor.GetValue(message) switch
            {
                string text => text.Length > 0,
                ByteString bytes => bytes.Length > 0,
                ICollection items => items.Count > 0,
                var scalar => Convert.ToDouble(scalar, CultureInfo.InvariantCulture) != 0,
            };

    private static void WriteValue(Utf8JsonWriter writer, FieldDescriptor field, object value)
    {
        switch (value)
        {
            case IMessage message:
                WriteMessage(writer, message);
                break;
            case IDictionary map:
                writer.WriteStartObject();
                foreach (DictionaryEntry entry in map)
                {
                    writer.WritePropertyName(
                        entry.Key as string
                            ?? Convert.ToString(entry.Key, CultureInfo.InvariantCulture)!.ToLowerInvariant()
                    );
                    WriteValue(writer, field.MessageType.Fields[2], entry.Value!);
                }

                writer.WriteEndObject();
                break;
            case IList list:
                writer.WriteStartArray();
                foreach (var item in list)
                {
                    WriteValue(writer, field, item);
                }

                writer.WriteEndArray();
                break;
            case double number when double.IsFinite(number):
                writer.WriteNumberValue(number);
                break;
            case float number when float.IsFinite(number):
                writer.WriteNumberValue(number);
                break;
            case bool flag:
                writer.WriteBooleanValue(flag);
                break;
            case ByteString bytes:
                writer.WriteBase64StringValue(bytes.Span);
                break;
            case Enum
                when field.EnumType.FindValueByNumber(Convert.ToInt32(value, CultureInfo.InvariantCulture))
                    is { } choice:
                writer.WriteStringValue(choice.Name);
                break;
            case Enum or int or uint:
                writer.WriteNumberValue(Convert.ToInt64(value, CultureInfo.InvariantCulture));
                break;
            default:
                writer.WriteStringValue(Convert.ToString(value, CultureInfo.InvariantCulture));
                break;
        }
    }
}
