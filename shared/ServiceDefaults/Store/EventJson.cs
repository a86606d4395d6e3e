using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Google.Protobuf;

namespace Calibration.ServiceDefaults.Store;

/// <summary>
/// The JSON of events and projections: camel case, choices by name, no nulls, and protobuf messages in their own
/// standard form.
/// </summary>
public static class EventJson
{
    public static JsonSerializerOptions Options { get; } = Create();

    public static byte[] Write(object data) => JsonSerializer.SerializeToUtf8Bytes(data, data.GetType(), Options);

    private static JsonSerializerOptions Create() =>
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            AllowOutOfOrderMetadataProperties = true,
            Converters = { new JsonStringEnumConverter(), new Messages(), new HeaderValues() },
        };

    // Marten's own reader turns a header that looks like a date into a DateTime, which would change what was hashed.
    private sealed class HeaderValues : JsonConverter<object>
    {
        public override object? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.String ? reader.GetString() : JsonElement.ParseValue(ref reader);

        public override void Write(Utf8JsonWriter writer, object value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, value, value.GetType(), options);
    }

    private sealed class Messages : JsonConverterFactory
    {
        public override bool CanConvert(Type typeToConvert) => typeToConvert.IsAssignableTo(typeof(IMessage));

        public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
            (JsonConverter)Activator.CreateInstance(typeof(Message<>).MakeGenericType(typeToConvert))!;
    }

    private sealed class Message<T> : JsonConverter<T>
        where T : IMessage, new()
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            using var json = JsonDocument.ParseValue(ref reader);
            return JsonParser.Default.Parse<T>(Encoding.UTF8.GetString(JsonMarshal.GetRawUtf8Value(json.RootElement)));
        }

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WriteRawValue(JsonFormatter.Default.Format(value), skipInputValidation: true);
    }
}
