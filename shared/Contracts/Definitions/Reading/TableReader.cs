using System.Globalization;
using Calibration.Contracts.Definitions.Formulas;
using Calibration.Contracts.Definitions.Source;
using Calibration.Metrology;

namespace Calibration.Contracts.Definitions.Reading;

/// <summary>Reads tables of limits. The record's class or sequence picks the row, and each other column is a name.</summary>
internal sealed class TableReader(FormulaCompiler compiler, MistakeLog log)
{
    private readonly Dictionary<string, List<string>> choices = [];

    public IReadOnlyList<decimal> Classes =>
        [
            .. choices
                .GetValueOrDefault(BuiltInNames.Class, [])
                .Select(key => decimal.Parse(key, CultureInfo.InvariantCulture)),
        ];

    public string? ClassClause { get; private set; }

    public IReadOnlyList<string> Sequences => choices.GetValueOrDefault(BuiltInNames.Sequence, []);

    public void Declare(SourceNode node)
    {
        var section = new DefinitionSection("table", node, log);
        var clause = section.Clause;
        if (SourceTable.Read(section["rows"], log) is not { } table)
        {
            return;
        }

        var by = table.Headings[0].AsChoice([BuiltInNames.Class, BuiltInNames.Sequence], log);
        ClassClause ??= by == BuiltInNames.Class ? clause : null;
        var rows = by is null ? [] : RowsByKey(table, by);
        foreach (var (column, heading) in table.Headings.Index().Skip(1).Where(heading => heading.Item.IsName(log)))
        {
            compiler.Declare(heading, () => Column([.. table.Rows.Select(row => row[column])], by, rows));
        }
    }

    private static string ClassKey(decimal value) => Rounding.Trimmed(value).ToString(CultureInfo.InvariantCulture);

    private static string? Chosen(FormulaRun run, string? by)
    {
        if (by == BuiltInNames.Sequence)
        {
            return run.Need(by, run.Inputs.Sequence);
        }

        return run.Need(BuiltInNames.Class, run.Inputs.Class) is { } given ? ClassKey(given) : null;
    }

    /// <summary>Every table by class has the same classes, so that none is left without its limits.</summary>
    private Dictionary<string, int> RowsByKey(SourceTable table, string by)
    {
        var before = log.Count;
        Dictionary<string, int> rows = [];
        foreach (var (index, row) in table.Rows.Index())
        {
            foreach (var key in Keys(row[0], by).Where(key => !rows.TryAdd(key, index)))
            {
                log.Add(row[0].Line, "repeated", key, table.Rows[rows[key]][0].Line);
            }
        }

        if (!choices.TryAdd(by, [.. rows.Keys]) && log.Count == before && !choices[by].ToHashSet().SetEquals(rows.Keys))
        {
            log.Add(table.Headings[0].Line, "table.keys", string.Join(", ", rows.Keys), string.Join(", ", choices[by]));
        }

        return rows;
    }

    /// <summary>Several keys have a comma and a space between them, so that a decimal comma is not taken for two classes.</summary>
    private IEnumerable<string> Keys(SourceText cell, string by)
    {
        var keys = cell.AsCode(log)?.Text.Split(", ", StringSplitOptions.TrimEntries) ?? [];
        foreach (var key in keys.Select(key => cell with { Text = key }))
        {
            if (by == BuiltInNames.Sequence)
            {
                yield return key.AsWords(SourceShapes.LongestName, log);
            }
            else if (key.AsNumber(log) is { } number)
            {
                yield return ClassKey(number);
            }
        }
    }

    private Formula Column(List<SourceText> texts, string? by, Dictionary<string, int> rows)
    {
        var cells = texts.ConvertAll(cell => SourceTable.IsDash(cell) ? Formula.Dash : compiler.Compile(cell));
        var dimension = FormulaCall.Shared(cells, (cell, above) =>
            log.Add(texts[cells.IndexOf(cell)].Line, "unit.column", cell.Dimension.Name, above.Name)
        );
        return new(
            dimension,
            cells.Select(cell => cell.Grain).DefaultIfEmpty().Max(),
            (run, place) =>
                Chosen(run, by) is { } key && rows.TryGetValue(key, out var row) ? run.Value(cells[row], place) : null,
            cells
        );
    }
}
