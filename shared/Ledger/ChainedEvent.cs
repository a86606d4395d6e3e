using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Calibration.Ledger;

/// <summary>An event as it was found, in a store or in a bundle. Nothing in it is trusted.</summary>
/// <param name="Data">Its JSON, in any spelling.</param>
/// <param name="Hash">The hash that it claims.</param>
public sealed record ChainedEvent(ChainLink Link, ReadOnlyMemory<byte> Data, string Hash)
{
    /// <summary>Whether its content gives the hash that it claims.</summary>
    public bool IsIntact()
    {
        try
        {
            return Link.Hash(Data) == Hash;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    /// <summary>Its canonical JSON, with its hash as one more member. Data that has no canonical form is given as null.</summary>
    public byte[] ToLine()
    {
        var output = new ArrayBufferWriter<byte>(Data.Length + 640);
        try
        {
            Link.Write(Data, Hash, output);
        }
        catch (JsonException)
        {
            output.ResetWrittenCount();
            Link.Write("null"u8.ToArray(), Hash, output);
        }

        return output.WrittenSpan.ToArray();
    }

    /// <summary>Null unless the line has the members of <see cref="ToLine"/>, and no others.</summary>
    public static ChainedEvent? FromLine(ReadOnlyMemory<byte> line)
    {
        try
        {
            using var json = JsonDocument.Parse(line, new() { MaxDepth = 65 });
            var (root, actor) = (json.RootElement, json.RootElement.GetProperty("actor"));
            var link = new ChainLink(
                Text(root, "service"),
                Text(root, "lab"),
                Text(root, "stream"),
                root.GetProperty("version").GetInt64(),
                Text(root, "type"),
                Text(actor, "id"),
                Text(actor, "name"),
                Text(actor, "key"),
                Text(root, "time"),
                Text(root, "request"),
                Text(root, "previous")
            );
            return
                root.GetPropertyCount() == 12
                && actor.GetPropertyCount() == 3
                && root.GetProperty("format").GetInt32() == ChainLink.Format
                ? new(link, JsonMarshal.GetRawUtf8Value(root.GetProperty("data")).ToArray(), Text(root, "hash"))
                : null;
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            return null;
        }

        static string Text(JsonElement parent, string name) =>
            parent.GetProperty(name).GetString() switch
            {
                null => throw new JsonException($"{name} is null."),
                var text => text,
            };
    }
}
