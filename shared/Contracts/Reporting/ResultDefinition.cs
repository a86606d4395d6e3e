using Calibration.Contracts.Terms;
using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Reporting;

/// <summary>Rounds a result for printing. It may look at the other values of its row, such as its uncertainty.</summary>
internal delegate Figure PrintRule(double value, IReadOnlyDictionary<string, double> row);

/// <summary>Where a result is shown, besides the documents' own tables.</summary>
internal enum ResultRank
{
    /// <summary>In the command line's full report.</summary>
    Detail,

    /// <summary>Beside the verdict too.</summary>
    Chief,

    /// <summary>Only where it is asked for by name: it serves programs, or repeats another.</summary>
    Unlisted,
}

/// <summary>One named value of an evaluation, of its points or weights, or of a plan's points.</summary>
internal sealed record ResultDefinition(string Name, string Unit, PrintRule Rule, ResultRank Rank = ResultRank.Detail)
{
    /// <summary>What it is called. A built-in procedure has it among its texts, under <c>value.name</c>.</summary>
    public Text Label { get; init; } = Glossary.Value(Name);

    /// <summary>The label with the unit, as a column or an axis has it.</summary>
    public Text Heading =>
        Unit.Length == 0 ? Label : ReportTexts.Join(" / ", " / ", [Label, ReportTexts.Plain(Figure.Symbol(Unit))]);

    /// <summary>How to get it from a row that lacks it; by default there is no way.</summary>
    public Func<IReadOnlyDictionary<string, double>, double?> Derive { get; init; } = _ => null;

    /// <summary>The result as it is printed; null if the row lacks it.</summary>
    public Figure? Print(IReadOnlyDictionary<string, double> row)
    {
        var value = row.TryGetValue(Name, out var given) ? given : Derive(row);
        return value is null ? null : Rule(value.Value, row) with { Unit = Unit };
    }
}
