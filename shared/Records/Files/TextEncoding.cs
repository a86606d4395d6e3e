using System.Text;
using System.Text.Unicode;

namespace Calibration.Records.Files;

/// <summary>The one place where bytes become text: UTF-8, UTF-16 or UTF-32 with or without a mark, else GB18030, which includes GBK.</summary>
internal static class TextEncoding
{
    public static ReadOnlySpan<byte> Utf8Mark => [0xEF, 0xBB, 0xBF];

    public static ReadOnlySpan<byte> ToUtf8(ReadOnlySpan<byte> bytes)
    {
        while (bytes.StartsWith(Utf8Mark))
        {
            bytes = bytes[Utf8Mark.Length..];
        }

        return Utf8.IsValid(bytes) && !bytes.Contains((byte)0) ? bytes : Encoding.UTF8.GetBytes(Decode(bytes));
    }

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        try
        {
            var text = Detect(bytes).GetString(bytes).TrimStart('\uFEFF').TrimEnd('\0', '\x1A');
            if (text.Contains('\0', StringComparison.Ordinal))
            {
                throw Faults.Refusal("", "file.encoding");
            }

            return text;
        }
        catch (DecoderFallbackException)
        {
            throw Faults.Refusal("", "file.encoding");
        }
    }

    /// <summary>Text that is neither Unicode nor Chinese, and has only a sign or an accent here and there, read as Windows-1252; null for any other.</summary>
    public static string? DecodeWestern(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes) || bytes.Contains((byte)0) || bytes.StartsWith(Utf8Mark))
        {
            return null;
        }

        var (alone, paired) = (0, 0);
        for (var i = 1; i < bytes.Length; i++)
        {
            paired += bytes[i] >= 0x80 && bytes[i - 1] >= 0x80 ? 1 : 0;
            alone += bytes[i] < 0x80 && bytes[i - 1] >= 0x80 ? 1 : 0;
        }

        return 4 * paired < alone ? CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes) : null;
    }

    private static Encoding Detect(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => new UTF8Encoding(false, true),
            [0xFF, 0xFE, 0, 0, ..] => new UTF32Encoding(false, false, true),
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(true, false, true),
            [0xFF, 0xFE, ..] => new UnicodeEncoding(false, false, true),
            [0xFE, 0xFF, ..] => new UnicodeEncoding(true, false, true),
            _ when bytes.TrimEnd((byte)0).Count((byte)0) > bytes.Length / 50 => new UnicodeEncoding(
                Zeros(bytes, 0) > Zeros(bytes, 1),
                false,
                true
            ),
            _ when Utf8.IsValid(bytes) && !IsChineseByChance(bytes) => Encoding.UTF8,
            _ when LooksChinese(bytes) => CodePagesEncodingProvider.Instance.GetEncoding(
                54936,
                EncoderFallback.ExceptionFallback,
                DecoderFallback.ExceptionFallback
            )!,
            _ => throw Faults.Refusal("", "file.encoding"),
        };

    // A few characters of GBK can be valid UTF-8: 一楼 reads as һ¥. No language has such letters, or puts them side by side.
    private static bool IsChineseByChance(ReadOnlySpan<byte> bytes)
    {
        if (bytes.ContainsAnyInRange((byte)0xE0, (byte)0xFF) || bytes.ContainsAnyInRange((byte)0x80, (byte)0xA0))
        {
            return false;
        }

        var scripts = Encoding.UTF8.GetString(bytes).Select(ScriptOf).ToList();
        return scripts.Contains('?')
            || scripts.Zip(scripts.Skip(1)).Any(pair => pair is (not ' ', not ' ') && pair.First != pair.Second);

        static char ScriptOf(char letter) =>
            letter switch
            {
                < '\u0080' or '°' or '±' or 'µ' or '²' or '³' => ' ',
                < '\u0180' => 'L',
                >= 'Α' and <= 'ω' => 'G',
                >= 'Ѐ' and <= 'џ' => 'C',
                _ => '?',
            };
    }

    private static int Zeros(ReadOnlySpan<byte> bytes, int parity)
    {
        var count = 0;
        for (var i = parity; i < bytes.Length; i += 2)
        {
            count += bytes[i] == 0 ? 1 : 0;
        }

        return count;
    }

    // Western code pages and damaged UTF-8 often decode as GBK without an error, into nonsense. In real Chinese text nearly
    // every character is one of GB 2312's, whose two bytes are both above A0.
    private static bool LooksChinese(ReadOnlySpan<byte> bytes)
    {
        var (common, rare) = (0, 0);
        for (var i = 0; i < bytes.Length - 1; i++)
        {
            if (bytes[i] < 0x80)
            {
                continue;
            }

            if (char.IsAsciiDigit((char)bytes[i + 1]) || bytes[i] > 0xA0 && bytes[i + 1] > 0xA0)
            {
                common++;
            }
            else
            {
                rare++;
            }

            i++;
        }

        return common >= 3 * rare && common > 0;
    }
}
