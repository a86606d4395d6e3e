using System.Text;
using Calibration.Contracts.Evaluating;
using Calibration.Records.Files;
using Calibration.Records.Json;
using Google.Protobuf;

namespace Calibration.Records;

/// <summary>The proto3 JSON form of any message, read so that nothing in it can be dropped or misread in silence.</summary>
public static class StrictJson
{
    /// <summary>Reads a message from UTF-8, UTF-16 or GB18030.</summary>
    /// <exception cref="RecordException">With every unknown or repeated field and every wrong value, each by its
    /// path; or with the line of bad syntax.</exception>
    public static T Parse<T>(ReadOnlySpan<byte> json, int mostBytes = Limits.FileBytes)
        where T : IMessage, new()
    {
        if (json.Length > mostBytes)
        {
            throw Faults.Refusal("", "file.size", mostBytes >> 20);
        }

        var message = new T();
        JsonMessageReader.Read(TextEncoding.ToUtf8(json), message);
        return message;
    }

    /// <inheritdoc cref="Parse{T}(ReadOnlySpan{byte}, int)"/>
    public static T Parse<T>(string json)
        where T : IMessage, new() => Parse<T>(Encoding.UTF8.GetBytes(json));

    /// <summary>A message as JSON, with Chinese as it is and every number exact. It is not escaped for use inside HTML.</summary>
    public static string Format(IMessage message, bool indented = true) =>
        Encoding.UTF8.GetString(ToUtf8(message, indented));

    /// <inheritdoc cref="Format"/>
    public static byte[] ToUtf8(IMessage message, bool indented = true) => JsonMessageWriter.Write(message, indented);
}
