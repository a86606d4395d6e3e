using Calibration.Contracts.Definitions.Source;
using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Definitions.Reading;

/// <summary>A part of the file whose keys are fixed. The JSON Schema has the same parts, under the same names.</summary>
internal sealed class DefinitionSection
{
    private readonly Dictionary<string, SourceNode> values = [];
    private readonly MistakeLog log;

    /// <summary>Notes each key that is unknown or missing. A misspelt key is taken for the one that it resembles.</summary>
    public DefinitionSection(string part, SourceNode? node, MistakeLog log)
    {
        (this.log, Line) = (log, node?.Line ?? 1);
        var (required, optional) = Keys[part];
        string[] known = [.. required, .. optional];
        var entries = node.AsMap(log);
        foreach (var (key, value) in entries.OrderByDescending(entry => known.Contains(entry.Key.Text)))
        {
            var meant = known.Contains(key.Text) ? key.Text : log.AddUnknown(key.Line, "unknown_key", key.Text, known);
            if (meant is not null)
            {
                values.TryAdd(meant, value);
            }
        }

        foreach (var key in node is SourceMap ? required : [])
        {
            Require(key);
        }
    }

    public static IReadOnlyDictionary<string, (string[] Required, string[] Optional)> Keys { get; } =
        new Dictionary<string, (string[], string[])>
        {
            ["definition"] = (
                ["format", "id", "edition", "name", "purpose", "points", "room", "standard", "columns"],
                [
                    "about",
                    "instruments",
                    "since",
                    "tables",
                    "formulas",
                    "measurements",
                    "items",
                    "interval",
                    "uncertainty",
                    "examples",
                ]
            ),
            ["text"] = (["en", "zh"], []),
            ["table"] = (["clause", "rows"], []),
            ["measurement"] = (["en", "zh", "unit"], []),
            ["item"] = (["en", "zh", "clause"], ["required", "value", "limit", "atLeast", "unit"]),
            ["points"] = (["clause", "least", "series"], ["preloads", "include", "reach", "step"]),
            ["room"] = (["clause", "lowest", "highest"], ["humidity", "soak"]),
            ["standard"] = (["clause"], ["maxMpe"]),
            ["interval"] = (["clause", "months"], []),
            ["uncertainty"] = (["terms"], ["least"]),
            ["term"] = (["en", "zh"], ["halfWidth", "u"]),
            ["column"] = (["en", "zh"], ["unit"]),
            ["example"] = (["about", "record", "expect"], ["readings", "asFound"]),
            ["expect"] = (["verdict"], ["problems", "items", "points"]),
        };

    public int Line { get; }

    public SourceNode? this[string key] => values.GetValueOrDefault(key);

    public string Clause => this["clause"].AsWords(60, log);

    /// <summary>The section's <c>en</c> and <c>zh</c>.</summary>
    public Text Wording(int longest = 120) => new(this["en"].AsWords(longest, log), this["zh"].AsWords(longest, log));

    public void Require(string key)
    {
        if (!values.ContainsKey(key))
        {
            log.Add(Line, "missing_key", key);
        }
    }

    /// <summary>The one of two keys that is given.</summary>
    public SourceNode? Either(string first, string second)
    {
        if (values.ContainsKey(first) == values.ContainsKey(second))
        {
            log.Add(Line, "either", first, second);
        }

        return this[first] ?? this[second];
    }
}
