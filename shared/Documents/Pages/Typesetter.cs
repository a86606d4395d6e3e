using System.Text;
using Calibration.Metrology.Texts;
using PdfSharp.Drawing;

namespace Calibration.Documents.Pages;

/// <summary>Breaks Chinese and English text into lines.</summary>
internal static class Typesetter
{
    private const string NeverFirst = "，。、；：！？）》」』】”’,.;:!?)]%′℃～";
    private const string NeverLast = "（《「『【“‘([～";
    private const string Subscripts = "₀₁₂₃₄₅₆₇₈₉ₐₑₒₓₕₖₗₘₙₚₛₜᵢᵣ";
    private const string SubscriptLetters = "0123456789aeoxhklmnpstir";
    private const char NoBreakSpace = '\u00A0';

    /// <summary>Refuses text that cannot be printed as it was written.</summary>
    public static void Check(string text, string field)
    {
        foreach (var code in Codes(text).Where(code => !CanPrint(code)))
        {
            var key = IsRightToLeft(code) ? "error.rightToLeft" : "error.glyph";
            var shown = Rune.TryCreate(code, out var character) && !Rune.IsControl(character) ? $" “{character}”" : "";
            throw new DocumentException(field, DocumentTexts.Get(key, code, shown));
        }
    }

    /// <summary>
    /// The text with each character that cannot be printed replaced by its code, such as [U+1F9EA]. History and a
    /// pinned definition cannot be mended, so they must not bar an issue for good.
    /// </summary>
    public static string Escape(string text) =>
        Codes(text).All(CanPrint)
            ? text
            : string.Concat(
                Codes(text).Select(code => CanPrint(code) ? char.ConvertFromUtf32(code) : $"[U+{code:X4}]")
            );

    /// <summary>The Chinese, and under it the English if it is wanted and differs.</summary>
    public static List<TextLine> Wrap(Text text, bool bilingual, TextStyle style, double width) =>
        bilingual && text.English != text.Chinese && text.English.Length > 0
            ? [.. Wrap(text.Chinese, style, width), .. Wrap(text.English, style.English, width)]
            : Wrap(text.Chinese, style, width);

    /// <summary>Lines no wider than the width. A word that is wider by itself is broken.</summary>
    public static List<TextLine> Wrap(string text, TextStyle style, double width)
    {
        List<TextLine> lines = [];
        foreach (var paragraph in Escape(text).ReplaceLineEndings("\n").Split('\n'))
        {
            List<ShapedLetter> line = [];
            var used = 0.0;
            foreach (var word in SplitWords(paragraph, style))
            {
                var needed = Ink(word);
                if (needed <= width && used + needed > width + 0.01)
                {
                    Break();
                }

                foreach (var letter in word)
                {
                    if (!letter.IsSpace && used + letter.Width > width + 0.01)
                    {
                        Break();
                    }

                    line.Add(letter);
                    used += letter.Width;
                }
            }

            lines.Add(new(Trim(line), style));

            void Break()
            {
                if (line.Count > 0)
                {
                    lines.Add(new(Trim(line), style));
                    (line, used) = ([], 0);
                }
            }
        }

        return lines;
    }

    /// <summary>The width of the longest word, and of the longest line if none is broken.</summary>
    public static (double Least, double Most) Widths(Text text, bool bilingual, TextStyle style)
    {
        var lines = Wrap(text, bilingual, style, double.MaxValue);
        return (
            lines.Max(line => Group(line.Letters).Select(Ink).DefaultIfEmpty().Max()),
            lines.Max(line => line.Width)
        );
    }

    // Half of a surrogate pair comes out as itself, and not as the replacement character, which the fonts have.
    private static IEnumerable<int> Codes(string text)
    {
        for (var index = 0; index < text.Length; index++)
        {
            yield return char.IsSurrogatePair(text, index)
                ? char.ConvertToUtf32(text[index], text[++index])
                : text[index];
        }
    }

    private static bool CanPrint(int code) =>
        code is '\n' or '\r' or '\t'
        || (
            Rune.TryCreate(code, out var character)
            && !Rune.IsControl(character)
            && !IsRightToLeft(code)
            && Fonts.Find(character) is not null
        );

    // The fallback font has Hebrew and Arabic letters, but they would come out unjoined and in reverse.
    private static bool IsRightToLeft(int code) =>
        code is (>= 0x0590 and <= 0x08FF) or (>= 0xFB1D and <= 0xFDFF) or (>= 0xFE70 and <= 0xFEFC);

    private static IEnumerable<List<ShapedLetter>> SplitWords(string text, TextStyle style)
    {
        List<ShapedLetter> letters =
        [
            .. text.EnumerateRunes().Select(character => Shape(character, style, lowered: false)),
        ];
        for (var index = 1; index < letters.Count - 1; index++)
        {
            // Unicode has no subscript comma for Aₚ,ₘₐₓ.
            if (letters[index].Text == "," && letters[index - 1].Drop > 0 && letters[index + 1].Drop > 0)
            {
                letters[index] = Shape(new(','), style, lowered: true);
            }
        }

        return Group(letters);
    }

    private static IEnumerable<List<ShapedLetter>> Group(List<ShapedLetter> letters)
    {
        var start = 0;
        for (var next = 1; next <= letters.Count; next++)
        {
            if (next == letters.Count || MayBreak(letters[next - 1], letters[next]))
            {
                yield return letters[start..next];
                start = next;
            }
        }
    }

    private static bool MayBreak(ShapedLetter before, ShapedLetter after) =>
        !after.IsSpace
        && !before.Binds
        && !after.Binds
        && (before.IsSpace || before.IsWide || after.IsWide)
        && !NeverFirst.Contains(after.Text, StringComparison.Ordinal)
        && !NeverLast.Contains(before.Text, StringComparison.Ordinal);

    private static ShapedLetter Shape(Rune character, TextStyle style, bool lowered)
    {
        var binds = character.Value == NoBreakSpace;
        var subscript = character.IsBmp ? Subscripts.IndexOf((char)character.Value, StringComparison.Ordinal) : -1;
        var drawn = binds || character.Value == '\t' ? new Rune(' ') : character;
        if (subscript >= 0)
        {
            drawn = new(SubscriptLetters[subscript]);
        }

        // What no font has was escaped.
        var glyph = Fonts.Find(drawn)!;
        lowered |= subscript >= 0;
        var size = lowered ? style.Size * 0.72 : style.Size;

        // PDFsharp spaces thickened letters by a further 2 % of their size.
        return new(
            drawn.ToString(),
            Fonts.Get(glyph.Face, size, style.Bold),
            (glyph.Width + (style.Bold ? 0.02 : 0)) * size,
            lowered ? style.Size * 0.14 : 0,
            binds
        );
    }

    private static double Ink(List<ShapedLetter> word) => Trim(word).Sum(letter => letter.Width);

    private static List<ShapedLetter> Trim(List<ShapedLetter> letters) =>
        letters[..(letters.FindLastIndex(letter => !letter.IsSpace) + 1)];
}

internal readonly record struct ShapedLetter(string Text, XFont Font, double Width, double Drop, bool Binds)
{
    public bool IsSpace => Text == " " && !Binds;

    public bool IsWide => Text[0] >= '\u2E80';
}
