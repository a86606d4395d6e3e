using System.Text;

namespace Calibration.Records.Values;

/// <summary>Undoes what an input method, a word processor or a web page does to plain characters.</summary>
internal static class Typing
{
    /// <summary>The most characters that a number, a date, a choice or a heading can have.</summary>
    public const int Longest = 120;

    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";

    /// <summary>Half-width characters, one kind of space, dash and prime, and ^ before a superscript.</summary>
    public static string Fold(string text)
    {
        var folded = new StringBuilder(text.Length);
        var raised = false;
        foreach (var letter in text)
        {
            var superscript = Superscripts.IndexOf(letter, StringComparison.Ordinal);
            if (superscript >= 0)
            {
                folded.Append(raised ? "" : "^").Append("0123456789-+"[superscript]);
            }
            else if (char.IsWhiteSpace(letter))
            {
                folded.Append(folded is [.., not ' '] ? " " : "");
            }
            else
            {
                _ = Plain(letter) is { } plain ? folded.Append(plain) : folded.Append(Narrow(letter));
            }

            raised = superscript >= 0;
        }

        return folded.ToString().TrimEnd();
    }

    /// <summary>A serial or certificate number as a half-width keyboard types it.</summary>
    public static string Narrow(string text) => string.Concat(text.Select(Narrow));

    /// <summary>What two spellings of a heading or a choice have in common: its letters and digits, in lower case.</summary>
    public static string Key(string text) =>
        text.Length > Longest
            ? ""
            : string.Concat(Fold(text).Where(char.IsLetterOrDigit))
                .ToLowerInvariant()
                .Replace("校准", "检定", StringComparison.Ordinal)
                .Replace("送校", "送检", StringComparison.Ordinal);

    /// <summary>A text without the visible and invisible spaces around it, and with one kind of line end and space.</summary>
    public static string Trim(string text) =>
        text.Trim()
            .Trim('\u200B', '\uFEFF', '\u202C', '\u202D')
            .Trim()
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n')
            .Replace('\u00A0', ' ');

    private static char Narrow(char letter) => letter is >= '！' and <= '～' ? (char)(letter - 0xFEE0) : letter;

    private static string? Plain(char letter) =>
        letter switch
        {
            < '\u0080' => null,
            '\u200B' or '\u200E' or '\u200F' or '\u202C' or '\u202D' or '\u2060' or '\uFEFF' => "",
            '−' or '‐' or '‑' or '‒' or '–' or '—' or '―' or '﹣' => "-",
            '。' => ".",
            '〜' or '∼' => "~",
            '【' or '〔' => "[",
            '】' or '〕' => "]",
            '′' or '’' or '‘' => "'",
            '″' or '”' or '“' => "\"",
            'º' or '˚' => "°",
            '℃' => "°C",
            '\u2126' => "Ω",
            >= '₀' and <= '₉' => $"{letter - '₀'}",
            '㍱' => "hPa",
            '㍴' => "bar",
            '㎏' => "kg",
            '㎎' => "mg",
            '㎜' => "mm",
            '㎝' => "cm",
            '㎠' => "cm2",
            '㎡' => "m2",
            '㎥' => "m3",
            '㎩' => "Pa",
            '㎪' => "kPa",
            '㎫' => "MPa",
            '㎃' => "mA",
            _ => null,
        };
}
