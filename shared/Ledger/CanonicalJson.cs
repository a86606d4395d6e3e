using System.Buffers;
using System.Buffers.Text;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace Calibration.Ledger;

/// <summary>
/// The one spelling of a JSON value that is hashed. PostgreSQL reorders keys and rewrites numbers, so the bytes that were
/// stored cannot be. No white space; keys in the order of their UTF-8 bytes; strings escaped as in RFC 8785; numbers as
/// their exact decimal value, with no exponent and no needless zero.
/// </summary>
public static class CanonicalJson
{
    // A double's decimal exponent is within ±324.
    private const int LargestExponent = 400;

    private static readonly SearchValues<byte> Escaped = SearchValues.Create([
        .. Enumerable.Range(0, 32).Select(code => (byte)code),
        (byte)'"',
        (byte)'\\',
    ]);

    public static string Of(string json)
    {
        var output = new ArrayBufferWriter<byte>(json.Length + 16);
        Write(Encoding.UTF8.GetBytes(json), output);
        return Encoding.UTF8.GetString(output.WrittenSpan);
    }

    /// <exception cref="JsonException">It is not JSON, or an object has a key twice.</exception>
    public static void Write(ReadOnlyMemory<byte> json, IBufferWriter<byte> output)
    {
        using var document = JsonDocument.Parse(json);
        try
        {
            Write(document.RootElement, output);
        }
        catch (InvalidOperationException halfPair)
        {
            throw new JsonException("A string is not Unicode.", halfPair);
        }
    }

    public static void WriteString(string text, IBufferWriter<byte> output)
    {
        var bytes = text.Length <= 128 ? stackalloc byte[3 * text.Length] : new byte[Encoding.UTF8.GetByteCount(text)];
        WriteString(bytes[..Encoding.UTF8.GetBytes(text, bytes)], output);
    }

    private static void WriteString(ReadOnlySpan<byte> rest, IBufferWriter<byte> output)
    {
        output.Write("\""u8);
        for (var at = rest.IndexOfAny(Escaped); at >= 0; at = rest.IndexOfAny(Escaped))
        {
            output.Write(rest[..at]);
            output.Write(
                rest[at] switch
                {
                    (byte)'"' => "\\\""u8,
                    (byte)'\\' => "\\\\"u8,
                    (byte)'\b' => "\\b"u8,
                    (byte)'\f' => "\\f"u8,
                    (byte)'\n' => "\\n"u8,
                    (byte)'\r' => "\\r"u8,
                    (byte)'\t' => "\\t"u8,
                    var control => Encoding.ASCII.GetBytes($"\\u{control:x4}"),
                }
            );
            rest = rest[(at + 1)..];
        }

        output.Write(rest);
        output.Write("\""u8);
    }

    private static void Write(JsonElement value, IBufferWriter<byte> output)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                WriteObject(value, output);
                break;
            case JsonValueKind.Array:
                var separator = ""u8;
                output.Write("["u8);
                foreach (var element in value.EnumerateArray())
                {
                    output.Write(separator);
                    Write(element, output);
                    separator = ","u8;
                }

                output.Write("]"u8);
                break;
            case JsonValueKind.String when JsonMarshal.GetRawUtf8Value(value).Contains((byte)'\\'):
                WriteString(value.GetString()!, output);
                break;
            case JsonValueKind.Number:
                WriteNumber(JsonMarshal.GetRawUtf8Value(value), output);
                break;
            default:
                output.Write(JsonMarshal.GetRawUtf8Value(value));
                break;
        }
    }

    private static void WriteObject(JsonElement value, IBufferWriter<byte> output)
    {
        var members = new JsonProperty[value.GetPropertyCount()];
        var count = 0;
        foreach (var member in value.EnumerateObject())
        {
            members[count++] = member;
        }

        members.AsSpan().Sort((left, right) => Key(left).SequenceCompareTo(Key(right)));
        output.Write("{"u8);
        for (var at = 0; at < count; at++)
        {
            var key = Key(members[at]);
            if (at > 0 && key.SequenceEqual(Key(members[at - 1])))
            {
                throw new JsonException("An object has a key twice.");
            }

            output.Write(at > 0 ? ","u8 : ""u8);

            WriteString(key, output);
            output.Write(":"u8);
            Write(members[at].Value, output);
        }

        output.Write("}"u8);
    }

    private static ReadOnlySpan<byte> Key(JsonProperty member)
    {
        var raw = JsonMarshal.GetRawUtf8PropertyName(member);
        return raw.Contains((byte)'\\') ? Encoding.UTF8.GetBytes(member.Name) : raw;
    }

    private static void WriteNumber(ReadOnlySpan<byte> number, IBufferWriter<byte> output)
    {
        if (number[^1] != '0' && !number.ContainsAny("eE"u8))
        {
            output.Write(number);
            return;
        }

        var exponent = 0;
        var mark = number.IndexOfAny("eE"u8);
        if (mark >= 0)
        {
            if (
                !Utf8Parser.TryParse(number[(mark + 1)..], out exponent, out _)
                || exponent is < -LargestExponent or > LargestExponent
            )
            {
                throw new JsonException("A number's exponent is out of range.");
            }

            number = number[..mark];
        }

        var negative = number[0] == '-';
        number = number.TrimStart((byte)'-');
        var dot = number.IndexOf((byte)'.');
        ReadOnlySpan<byte> all = dot < 0 ? number : [.. number[..dot], .. number[(dot + 1)..]];
        var digits = all.TrimStart((byte)'0');
        var whole = (dot < 0 ? all.Length : dot) + exponent - (all.Length - digits.Length);
        digits = digits.TrimEnd((byte)'0');
        if (digits.IsEmpty)
        {
            output.Write("0"u8);
            return;
        }

        output.Write(negative ? "-"u8 : ""u8);
        if (whole <= 0)
        {
            output.Write("0."u8);
            WriteZeros(-whole, output);
            output.Write(digits);
        }
        else if (whole >= digits.Length)
        {
            output.Write(digits);
            WriteZeros(whole - digits.Length, output);
        }
        else
        {
            output.Write(digits[..whole]);
            output.Write("."u8);
            output.Write(digits[whole..]);
        }
    }

    private static void WriteZeros(int count, IBufferWriter<byte> output)
    {
        output.GetSpan(count)[..count].Fill((byte)'0');
        output.Advance(count);
    }
}
