using System.Buffers;
using System.Buffers.Text;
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

    private static readonly SearchValues<byte> Escaped = SearchValues.Create([.. Enumerable.Range(0, 32).Select(code => (byte)code), (byte)'"', (byte)'\\']);

    public static string Of(string json)
    {
        var output = new ArrayBufferWriter<byte>(json.Length + 16);
        Write(Encoding.UTF8.GetBytes(json), output);
        return Encoding.UTF8.GetString(output.WrittenSpan);
    }

    public static void Write(ReadOnlyMemory<byte> json, IBufferWriter<byte> output)
    {
        using var document = JsonDocument.Parse(json);
        Write(document.RootElement, output);
    }

    public static void WriteString(string text, IBufferWriter<byte> output)
    {
        ReadOnlySpan<byte> rest = Encoding.UTF8.GetBytes(text);
        output.Write("\""u8);
        for (var at = rest.IndexOfAny(Escaped); at >= 0; at = rest.IndexOfAny(Escaped))
        {
            output.Write(rest[..at]);
            output.Write(rest[at] switch
            {
                (byte)'"' => "\\\""u8,
                (byte)'\\' => "\\\\"u8,
                (byte)'\b' => "\\b"u8,
                (byte)'\f' => "\\f"u8,
                (byte)'\n' => "\\n"u8,
                (byte)'\r' => "\\r"u8,
                (byte)'\t' => "\\t"u8,
                var control => Encoding.ASCII.GetBytes($"\\u{control:x4}"),
            });
            rest = rest[(at + 1)..];
        }

        output.Write(rest);
        output.Write("\""u8);
    }

    private static void Write(JsonElement value, IBufferWriter<byte> output)
    {
        var separator = ""u8;
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                output.Write("{"u8);
                foreach (var property in value.EnumerateObject().OrderBy(property => Encoding.UTF8.GetBytes(property.Name), ByteOrder))
                {
                    output.Write(separator);
                    WriteString(property.Name, output);
                    output.Write(":"u8);
                    Write(property.Value, output);
                    separator = ","u8;
                }

                output.Write("}"u8);
                break;
            case JsonValueKind.Array:
                output.Write("["u8);
                foreach (var element in value.EnumerateArray())
                {
                    output.Write(separator);
                    Write(element, output);
                    separator = ","u8;
                }

                output.Write("]"u8);
                break;
            case JsonValueKind.String:
                WriteString(value.GetString()!, output);
                break;
            case JsonValueKind.Number:
                WriteNumber(Encoding.ASCII.GetBytes(value.GetRawText()), output);
                break;
            default:
                output.Write(Encoding.ASCII.GetBytes(value.GetRawText()));
                break;
        }
    }

    private static Comparer<byte[]> ByteOrder { get; } = Comparer<byte[]>.Create((left, right) => left.AsSpan().SequenceCompareTo(right));

    private static void WriteNumber(ReadOnlySpan<byte> number, IBufferWriter<byte> output)
    {
        var exponent = 0;
        if (number.IndexOfAny("eE"u8) is var mark and >= 0)
        {
            if (!Utf8Parser.TryParse(number[(mark + 1)..], out exponent, out _) || exponent is < -LargestExponent or > LargestExponent)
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
