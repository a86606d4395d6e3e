using System.Buffers;
using System.Globalization;
using System.Text;

namespace Calibration.Ledger;

/// <summary>All that an event's hash covers besides its data. Text that is absent is empty.</summary>
/// <param name="Time">UTC, in the spelling of <see cref="Format"/>.</param>
/// <param name="Previous">The hash of the stream's event before this one; empty for the first.</param>
public sealed record ChainLink(
    string Service,
    string Lab,
    string Stream,
    long Version,
    string Type,
    string ActorId,
    string ActorName,
    string ActorKey,
    string Time,
    string Request,
    string Previous
)
{
    /// <summary>The version of the canonical form. It is hashed, and stored with each event.</summary>
    public const int Format = 1;

    private const int LargestKeptBuffer = 1 << 16;

    [ThreadStatic]
    private static ArrayBufferWriter<byte>? spare;

    public static string FormatTime(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'", CultureInfo.InvariantCulture);

    /// <summary>The SHA-256 of the event's canonical JSON, in lower-case hexadecimal.</summary>
    public string Hash(ReadOnlyMemory<byte> dataJson)
    {
        var output = dataJson.Length > LargestKeptBuffer ? new(dataJson.Length + 512) : spare ??= new();
        output.ResetWrittenCount();
        Write(dataJson, null, output);
        return Sha256.Hex(output.WrittenSpan);
    }

    /// <summary>Writes the event's canonical JSON, with a hash as one more member or without.</summary>
    internal void Write(ReadOnlyMemory<byte> dataJson, string? hash, IBufferWriter<byte> output)
    {
        Text("{\"actor\":{\"id\":"u8, ActorId);
        Text(",\"key\":"u8, ActorKey);
        Text(",\"name\":"u8, ActorName);
        output.Write("},\"data\":"u8);
        CanonicalJson.Write(dataJson, output);
        output.Write(",\"format\":1"u8);
        if (hash is not null)
        {
            Text(",\"hash\":"u8, hash);
        }

        Text(",\"lab\":"u8, Lab);
        Text(",\"previous\":"u8, Previous);
        Text(",\"request\":"u8, Request);
        Text(",\"service\":"u8, Service);
        Text(",\"stream\":"u8, Stream);
        Text(",\"time\":"u8, Time);
        Text(",\"type\":"u8, Type);
        Encoding.ASCII.GetBytes(string.Create(CultureInfo.InvariantCulture, $",\"version\":{Version}}}"), output);

        void Text(ReadOnlySpan<byte> key, string value)
        {
            output.Write(key);
            CanonicalJson.WriteString(value, output);
        }
    }
}
