using Calibration.Contracts.Definitions.Source;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Definitions;

/// <summary>A record that a definition's writer worked out by hand. Definitions are shared, so clone the record to change it.</summary>
internal sealed record DefinedExample(string About, Record Record, int Line, SourceText Verdict)
{
    private static readonly string[] ItemColumns = ["outcome", "value", "limit"];

    public IReadOnlyList<string> Problems { get; init; } = [];

    public SourceTable? Items { get; init; }

    public SourceTable? Points { get; init; }

    /// <summary>Evaluates the record, and notes each result that is not as expected.</summary>
    public void Run(MistakeLog log)
    {
        try
        {
            Compare(Evaluator.Evaluate(Record), log);
        }
        catch (RecordException refusal)
        {
            foreach (var fault in refusal.Faults)
            {
                log.Add(Line, "example.unusable", new Text(fault.In(Language.English), fault.In(Language.Chinese)));
            }
        }
    }

    private void Compare(Evaluation result, MistakeLog log)
    {
        var unexpected = result.Problems.Where(problem => !Problems.Contains(problem.Id)).ToList();
        foreach (var problem in unexpected)
        {
            log.Add(Verdict.Line, "example.problem", problem.Id, new Text(problem.Message, problem.MessageZh));
        }

        foreach (var id in Problems.Except(result.Problems.Select(problem => problem.Id)))
        {
            log.Add(Verdict.Line, "example.no_problem", id);
        }

        if (unexpected.Count == 0)
        {
            CompareWord(Verdict, "verdict", result.Verdict, log);
            CompareItems(result, log);
            ComparePoints(result, log);
        }
    }

    private static void CompareWord(SourceText expected, string what, Enum found, MistakeLog log)
    {
        var word = found.ToString().ToUpperInvariant();
        if (word != expected.Text)
        {
            log.Add(expected.Line, "example.differs", what, word, expected.Text);
        }
    }

    /// <summary>A number agrees if it is right to the decimals that were written. A dash expects no value.</summary>
    private static void CompareNumber(SourceText cell, string what, double? found, MistakeLog log)
    {
        var value = found is { } number ? Rounding.ToDecimal(number) : (decimal?)null;
        var expected = SourceTable.IsDash(cell) ? null : cell.AsNumber(log);
        if (expected is null && !SourceTable.IsDash(cell))
        {
            return;
        }

        var rounded =
            value is { } given && expected is { Scale: var decimals } ? Rounding.ToDecimals(given, decimals) : value;
        if (rounded != expected)
        {
            log.Add(
                cell.Line,
                "example.differs",
                what,
                value is { } shown ? Rounding.ToSignificant(shown, 8) : "-",
                cell.Text
            );
        }
    }

    private void CompareItems(Evaluation result, MistakeLog log)
    {
        var columns = Items?.Headings.Skip(1).Select(heading => heading.AsChoice(ItemColumns, log)).ToList() ?? [];
        foreach (var row in Items?.Rows ?? [])
        {
            if (result.Items.FirstOrDefault(item => item.Id == row[0].Text) is not { } item)
            {
                log.AddUnknown(row[0].Line, "example.no_item", row[0].Text, result.Items.Select(judged => judged.Id));
                continue;
            }

            foreach (var (column, cell) in columns.Zip(row.Skip(1)))
            {
                var what = $"{item.Id} ({column})";
                switch (column)
                {
                    case "outcome":
                        CompareWord(cell, what, item.Outcome, log);
                        break;
                    case "value":
                        CompareNumber(cell, what, item.HasValue ? item.Value : null, log);
                        break;
                    case "limit":
                        CompareNumber(cell, what, item.HasLimit ? item.Limit : null, log);
                        break;
                }
            }
        }
    }

    private void ComparePoints(Evaluation result, MistakeLog log)
    {
        if (Points is null)
        {
            return;
        }

        var reported = result.Points.SelectMany(point => point.Values.Keys).Distinct().ToList();
        var names = Points.Headings.Skip(1).Select(heading => heading.AsChoice(reported, log)).ToList();
        foreach (var row in Points.Rows)
        {
            var pressure = Rounding.ToDouble(row[0].AsNumber(log) ?? 0);
            if (
                result.Points.FirstOrDefault(point => point.Values[PointValueNames.Pressure] == pressure)
                is not { } point
            )
            {
                log.Add(row[0].Line, "example.no_point", row[0].Text);
                continue;
            }

            foreach (var (name, cell) in names.Zip(row.Skip(1)).Where(pair => pair.First is not null))
            {
                CompareNumber(cell, name!, point.Values.TryGetValue(name!, out var value) ? value : null, log);
            }
        }
    }
}
