using System.Globalization;
using System.Text;

namespace Calibration.Contracts.Definitions.Source;

/// <summary>Takes a node as the shape that its place calls for. An absent node gives nothing, and no further mistake.</summary>
internal static class SourceShapes
{
    public const int LongestName = 40;

    public static IReadOnlyList<(SourceText Key, SourceNode Value)> AsMap(this SourceNode? node, MistakeLog log) =>
        As<SourceMap>(node, "shape.map", log)?.Entries ?? [];

    /// <summary>The entries of a map whose keys the writer chose.</summary>
    public static IReadOnlyList<(SourceText Key, SourceNode Value)> AsNamed(this SourceNode? node, MistakeLog log) =>
        [.. node.AsMap(log).Where(entry => entry.Key.IsName(log))];

    public static IReadOnlyList<SourceNode> AsList(this SourceNode? node, MistakeLog log) =>
        As<SourceList>(node, "shape.list", log)?.Entries ?? [];

    public static SourceText? AsText(this SourceNode? node, MistakeLog log)
    {
        var text = As<SourceText>(node, "shape.text", log);
        if (text is not null && string.IsNullOrWhiteSpace(text.Text))
        {
            log.Add(text.Line, "empty");
            return null;
        }

        return text;
    }

    /// <summary>Words for people, on one line.</summary>
    public static string AsWords(this SourceNode? node, int longest, MistakeLog log)
    {
        if (node.AsText(log) is not { } text)
        {
            return "";
        }

        var words = string.Join(' ', text.Text.Split([' ', '\t', '\n'], StringSplitOptions.RemoveEmptyEntries));
        if (words.EnumerateRunes().Any(rune => Rune.IsControl(rune) || rune.Value is >= 0xFFFD and <= 0xFFFF))
        {
            log.Add(text.Line, "unprintable");
        }

        if (words is ['“', .., '”'])
        {
            log.Add(text.Line, "wide_sign", "“ ”", "\" \"");
        }

        if (words.Length > longest)
        {
            log.Add(text.Line, "too_long", words.Length, longest);
        }

        return words;
    }

    /// <summary>A formula, number, unit or choice, with any full-width or typographic sign noted and made plain.</summary>
    public static SourceText? AsCode(this SourceNode? node, MistakeLog log)
    {
        if (node.AsText(log) is not { } text)
        {
            return null;
        }

        var strange = text.Text.Where(sign => sign != '℃' && TypingSlips.Plain(sign)[0] != sign).Distinct().ToList();
        if (strange.Count > 0)
        {
            log.Add(
                text.Line,
                "wide_sign",
                string.Join(' ', strange),
                string.Join(' ', strange.Select(TypingSlips.Plain))
            );
        }

        return text with
        {
            Text = string.Concat(text.Text.Select(TypingSlips.Plain)).Trim(),
        };
    }

    public static decimal? AsNumber(this SourceNode? node, MistakeLog log)
    {
        if (node.AsCode(log) is not { } text)
        {
            return null;
        }

        if (decimal.TryParse(text.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
        {
            return number;
        }

        log.Add(text.Line, "number", text.Text);
        return null;
    }

    public static string? AsChoice(this SourceNode? node, IReadOnlyCollection<string> choices, MistakeLog log)
    {
        if (node.AsCode(log) is not { } text)
        {
            return null;
        }

        return choices.Contains(text.Text) ? text.Text : log.AddUnknown(text.Line, "choice", text.Text, choices);
    }

    public static bool IsName(this SourceText name, MistakeLog log)
    {
        var isName =
            name.Text.Length is > 0 and <= LongestName
            && char.IsAsciiLetter(name.Text[0])
            && name.Text.All(character => char.IsAsciiLetterOrDigit(character) || character == '_');
        if (!isName)
        {
            log.Add(name.Line, "bad_name", name.Text, LongestName);
        }

        return isName;
    }

    private static T? As<T>(SourceNode? node, string mistake, MistakeLog log)
        where T : SourceNode
    {
        if (node is not (null or SourceGap or T))
        {
            log.Add(node.Line, node is SourceText { Text: "" } ? "empty" : mistake);
        }

        return node as T;
    }
}
