using System.Text.RegularExpressions;
using Calibration.Records.Grids;

namespace Calibration.Records.Values;

/// <summary>Reads the small values that records and ledgers share.</summary>
internal static partial class Scalars
{
    private static readonly Dictionary<string, string> YearsInWords = new()
    {
        ["半年"] = "0.5年",
        ["一年"] = "1年",
        ["两年"] = "2年",
        ["二年"] = "2年",
        ["三年"] = "3年",
        ["四年"] = "4年",
        ["五年"] = "5年",
    };

    /// <summary>Whether a cell is empty, or has the stroke with which a form says so.</summary>
    public static bool IsBlank(GridCell cell) =>
        cell.Text.Length == 0
        || cell.Kind == CellKind.Text && cell.Text.Length <= 8 && Synonyms.Match("words.blank", cell.Text);

    /// <summary>Blank cells and a spreadsheet's errors read the same in every field.</summary>
    public static CellValue Read(GridCell cell, Func<GridCell, CellValue> read) =>
        cell.Kind switch
        {
            CellKind.Error => CellValue.Refused("cell.error", cell),
            CellKind.Picture => CellValue.Refused("cell.picture", cell),
            CellKind.Formula => CellValue.Refused("cell.formula", cell),
            _ => IsBlank(cell) ? default : read(cell),
        };

    public static CellValue Text(GridCell cell) => new(cell.Text, null);

    /// <summary>A serial or certificate number, unless a spreadsheet has rounded it to 1.23457E+11.</summary>
    public static CellValue Identifier(GridCell cell) =>
        cell.Kind switch
        {
            CellKind.Exact => Text(cell),
            _ when Rounded().IsMatch(cell.Text) => CellValue.Refused("cell.rounded", cell),
            _ => new(Typing.Narrow(cell.Text), null),
        };

    public static CellValue Flag(GridCell cell) =>
        Either(cell, "words.yes", "words.no") ?? CellValue.Refused("cell.flag", cell);

    /// <summary>Whether an inspection was passed.</summary>
    public static CellValue Conformity(GridCell cell) =>
        Either(cell, "words.pass", "words.fail")
        ?? Either(cell, "words.yes", "words.no")
        ?? CellValue.Refused("cell.conformity", cell);

    /// <summary>0.02, 0.02级, class 0.02 or ±0.02%FS. No class is a thousand or more, so a comma is a decimal mark.</summary>
    public static CellValue AccuracyClass(GridCell cell)
    {
        var bare =
            cell.Text.Length > Typing.Longest ? "" : ClassWords().Replace(Typing.Fold(cell.Text), "").Replace(',', '.');
        return Quantities.Read(cell with { Text = bare }, null, default) is { Value: double and >= 0 } found
            ? found
            : CellValue.Refused("cell.class", cell);
    }

    /// <summary>12, 12个月, 1年 or 半年, in months.</summary>
    public static CellValue Months(GridCell cell, DecimalMarks marks, CellUnit? heading)
    {
        var numbered = cell with { Text = YearsInWords.GetValueOrDefault(cell.Text, cell.Text) };
        return Whole(cell, Quantities.Read(numbered, CellUnits.Of("month"), marks, heading));
    }

    public static CellValue Whole(GridCell cell, CellValue number) =>
        number.Value switch
        {
            double value when double.IsInteger(value) && Math.Abs(value) <= int.MaxValue => new((int)value, null),
            double => CellValue.Refused("cell.whole", cell),
            _ => number,
        };

    private static CellValue? Either(GridCell cell, string trueKey, string falseKey)
    {
        var isTrue = Synonyms.Match(trueKey, cell.Text);
        return isTrue || Synonyms.Match(falseKey, cell.Text) ? new(isTrue, null) : null;
    }

    [GeneratedRegex(@"^[0-9]([.,][0-9]+)?E\+[0-9]+$")]
    private static partial Regex Rounded();

    [GeneratedRegex(@"^(class|cl\.?|±) ?| ?(级|% ?(F\.?S\.?)?)$", RegexOptions.IgnoreCase)]
    private static partial Regex ClassWords();
}
