using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Calibration.Contracts.Definitions.Source;

/// <summary>Reads YAML into nodes that know their lines. It follows no alias, so a file is never larger than it looks.</summary>
internal sealed partial class SourceReader(Parser parser, MistakeLog log)
{
    public const int MaxDepth = 12;

    /// <summary>The file's one document; null if its layout is too broken to read.</summary>
    /// <param name="text">The file.</param>
    /// <param name="tabWidth">The spaces that a tab is taken for, so that what follows it is checked too.</param>
    /// <param name="log">Takes the mistakes.</param>
    public static SourceNode? Read(string text, int tabWidth, MistakeLog log)
    {
        var lines = text.TrimStart('\uFEFF').Replace("\r\n", "\n", StringComparison.Ordinal).Split('\n', '\r');
        var mended = lines.Select((line, index) => Mend(line, index + 1, tabWidth, log)).ToList();
        var parser = new Parser(new StringReader(string.Join('\n', mended)));
        try
        {
            return new SourceReader(parser, log).Document();
        }
        catch (YamlException error)
        {
            AddLayoutMistake((int)error.Start.Line, mended, log);
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            // YamlDotNet gives no place for some brackets and escapes.
            AddLayoutMistake((int)(parser.Current?.End.Line ?? 1), mended, log);
        }

        return null;
    }

    /// <summary>YAML stops at its first error. So the slips that a keyboard makes are noted and undone beforehand.</summary>
    private static string Mend(string line, int number, int tabWidth, MistakeLog log)
    {
        if (line.Any(IsUnprintable))
        {
            log.Add(number, "unprintable");
            line = string.Concat(line.Where(character => !IsUnprintable(character)));
        }

        var content = line.TrimStart();
        var indent = line[..^content.Length];
        if (content.Length == 0 || content[0] == '#')
        {
            return new string(' ', content.Length == 0 ? 0 : indent.Length) + content;
        }

        if (indent.Any(character => character != ' '))
        {
            log.Add(number, indent.Contains('\t', StringComparison.Ordinal) ? "tab" : "wide_space");
            indent = indent.Replace("\t", new string(' ', tabWidth), StringComparison.Ordinal);
            indent = new(' ', indent.Length + indent.Count(character => character == '\u3000'));
        }

        if (KeyWithBadColon().Match(content) is { Success: true } match)
        {
            var key = match.Groups["key"].Value;
            log.Add(number, match.Groups["wide"].Success ? "colon.wide" : "colon.tight", key.TrimStart('-', ' '));
            content = $"{key}: {content[match.Length..]}";
        }

        return indent + MendBrackets(content, number, log);
    }

    /// <summary>Within brackets a full-width comma or colon would join two entries into one text.</summary>
    private static string MendBrackets(string content, int number, MistakeLog log)
    {
        var signs = SignsInBrackets().Matches(content).Select(sign => sign.Value[0]).Distinct().ToList();
        if (signs.Count > 0)
        {
            log.Add(number, "bracket_sign", string.Join(' ', signs));
        }

        return SignsInBrackets().Replace(content, sign => TypingSlips.Plain(sign.Value[0]) + " ");
    }

    private static bool IsUnprintable(char character) =>
        (char.IsControl(character) && character != '\t') || character is '\u2028' or '\u2029' or '\uFFFD';

    private static void AddLayoutMistake(int line, List<string> lines, MistakeLog log)
    {
        line = Math.Clamp(line, 1, lines.Count);
        var text = lines[line - 1];
        log.Add(line, BarsAsMagnitude().IsMatch(text) ? "layout.bars" : "layout", text.Trim());
    }

    [GeneratedRegex(@"^(?<key>(- +)?[A-Za-z][A-Za-z0-9_]*) *((?<wide>：)|:(?!//)(?=[^ \t]))")]
    private static partial Regex KeyWithBadColon();

    /// <summary>In [ ], any wide comma. In { }, a wide comma before a key, and a wide or unspaced colon after one.</summary>
    [GeneratedRegex(
        """
            [，、] (?<= ^\w{1,40}:[ ]\[ [^"'\]{]{0,200} )
            | ， (?= [ ]?[A-Za-z]\w{0,40}[:：] ) (?<= ^(-|\w{1,40}:)[ ]\[?[{] [^"'\#]{0,300} )
            | ( ： | :(?=\S) ) (?<= [{,，][ ]?[A-Za-z]\w{0,40}. ) (?<= ^(-|\w{1,40}:)[ ]\[?[{] [^"'\#]{0,300} )
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex SignsInBrackets();

    [GeneratedRegex(@": +\|.*\|")]
    private static partial Regex BarsAsMagnitude();

    private SourceNode? Document()
    {
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _))
        {
            log.Add(1, "empty_file");
            return null;
        }

        var root = Node(depth: 1);
        parser.Consume<DocumentEnd>();
        if (parser.Accept<DocumentStart>(out var second))
        {
            log.Add((int)second.Start.Line, "second_document");
        }

        return root;
    }

    private SourceNode Node(int depth, int? keyLine = null)
    {
        parser.Accept<ParsingEvent>(out var next);
        var line = (int)next!.Start.Line;
        var isShorthand =
            next is AnchorAlias or NodeEvent { Anchor.IsEmpty: false } or NodeEvent { Tag.IsEmpty: false };
        if (isShorthand || depth > MaxDepth)
        {
            log.Add(line, isShorthand ? "alias" : "too_deep", MaxDepth);
            parser.SkipThisAndNestedEvents();
            return new SourceGap(line);
        }

        if (parser.TryConsume<Scalar>(out var scalar))
        {
            var startsBelow = scalar.Style is ScalarStyle.Literal or ScalarStyle.Folded;
            return new SourceText(startsBelow ? line + 1 : line, scalar.Value);
        }

        if (!parser.TryConsume<SequenceStart>(out _))
        {
            return Map(keyLine ?? line, depth);
        }

        List<SourceNode> entries = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            entries.Add(Node(depth + 1));
        }

        return new SourceList(keyLine ?? line, entries);
    }

    private SourceMap Map(int line, int depth)
    {
        parser.Consume<MappingStart>();
        List<(SourceText, SourceNode)> entries = [];
        Dictionary<string, int> lines = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var key = Node(depth + 1);
            var value = Node(depth + 1, key.Line);
            if (key is not SourceText name)
            {
                log.Add(key.Line, "shape.text");
            }
            else if (!lines.TryAdd(name.Text, name.Line))
            {
                log.Add(name.Line, "repeated", name.Text, lines[name.Text]);
            }
            else
            {
                entries.Add((name, value));
            }
        }

        return new(line, entries);
    }
}
