using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Definitions.Source;

/// <summary>Gathers a file's mistakes, so that reading goes on and all are reported at once.</summary>
internal sealed class MistakeLog
{
    private const int MostReported = 100;
    private const int LongestQuotation = 120;

    private readonly List<DefinitionMistake> mistakes = [];

    public int Count => mistakes.Count;

    public IReadOnlyList<DefinitionMistake> ByLine() => [.. mistakes.Distinct().OrderBy(mistake => mistake.Line)];

    /// <summary>Notes a mistake. Its texts are under its code, and under that with <c>.fix</c>.</summary>
    public void Add(int line, string code, params object?[] arguments) =>
        Add(line, code, Word(code + ".fix", arguments), arguments);

    /// <summary>Notes a word that is none of the known ones, and suggests the nearest, or else lists them.</summary>
    public string? AddUnknown(int line, string code, string word, IEnumerable<string> known)
    {
        if (Count >= MostReported)
        {
            return null;
        }

        var choices = known.ToList();
        var nearest = TypingSlips.Nearest(word, choices);
        var suggestion = nearest is null
            ? DefinitionTexts.Get(code + ".fix", string.Join(", ", choices.Take(40)))
            : DefinitionTexts.Get("did_you_mean", nearest);
        Add(line, code, suggestion, [word]);
        return nearest;
    }

    private void Add(int line, string code, Text suggestion, object?[] arguments)
    {
        if (Count < MostReported)
        {
            mistakes.Add(new(line, code.Split('.')[0], Word(code, arguments), suggestion));
        }
    }

    private static Text Word(string key, object?[] arguments) =>
        DefinitionTexts.Get(
            key,
            [.. arguments.Select(argument => argument is string text ? Quotable(text) : argument)]
        );

    private static string Quotable(string text)
    {
        var runes = text.EnumerateRunes().Select(rune => System.Text.Rune.IsControl(rune) ? " " : rune.ToString());
        return string.Concat(runes.Take(LongestQuotation)) + (text.Length > LongestQuotation ? "…" : "");
    }
}
