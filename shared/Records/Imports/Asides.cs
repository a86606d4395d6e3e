using System.Text.RegularExpressions;
using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records.Imports;

/// <summary>Knows the rows of a ledger that are no entries by their own words: totals, signatures, notes and page numbers.</summary>
internal static partial class Asides
{
    public static bool IsAside(GridRow row)
    {
        var own = Array.FindAll(row.Cells, cell => !cell.Repeated && !Scalars.IsBlank(cell));
        if (own is not [{ Kind: not CellKind.Exact } first, ..])
        {
            return own.Length == 0;
        }

        var isBanner = own.Length == 1 && first.Span > 2;
        var isTotal =
            Array.Exists(own, IsTotal)
            && own.Count(cell => !IsTotal(cell) && !Count().IsMatch(cell.Text)) <= (IsTotal(first) ? 0 : 1);
        var numbersColumns =
            own.Length > 3 && own.Index().All(cell => cell.Item.Text.Trim('(', ')', '（', '）') == $"{cell.Index + 1}");
        return isBanner || isTotal || numbersColumns || Footnote().IsMatch(first.Text);
    }

    /// <summary>Whether a cell says "the same as above".</summary>
    public static bool IsDitto(GridCell cell) =>
        cell.Kind != CellKind.Exact && Ditto().IsMatch(cell.Text) || cell.Text == "'";

    private static bool IsTotal(GridCell cell) => cell.Kind == CellKind.Text && Total().IsMatch(cell.Text);

    [GeneratedRegex(
        @"^([合总小共累]\s*计|共|(grand |sub-?)?total( \w+)?|sum)\s*[:：]?\s*([0-9]+\s*\w{0,5})?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Total();

    [GeneratedRegex(@"^共?[0-9.,]+\s*([台套只块个件把支家项条元]|pcs|items|units)?$|^[台套只块个件把支家]$")]
    private static partial Regex Count();

    [GeneratedRegex(
        @"^((注|备注|说明|填表说明|(制表|填表|填报|编制|审核|批准|复核|校对|审批|统计|打印)(人|单位|部门"
            + @"|日期|时间)?|notes?|remarks?|(prepared|checked|approved|reviewed|printed|compiled) (by|on)"
            + @"|signature)\s*[0-9]?\s*([:：]|$)|(负责人|日期|date|signed)\s*[:：]|\w{1,8}[:：]$"
            + @"|第\s*[0-9]+\s*页|page [0-9]+|[(（]?(以下空白|续表|续上表|接上页)|(例|示例|例如|样例|example|e\.g\.)[:：]?$)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Footnote();

    [GeneratedRegex(
        """^([(（]?同\s*[上前][)）]?|[〃々″"＂”“↑]|''|ditto|-do-|(same )?as above|same)$""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Ditto();
}
