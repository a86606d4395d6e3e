using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using Calibration.Records.Files;
using Calibration.Records.Grids;

namespace Calibration.Records.Workbooks;

/// <summary>
/// Reads what other systems export under the name .xls: a web page's tables, or Excel 2003's XML. Such pages are seldom well formed,
/// so only the tags of rows and cells are looked at.
/// </summary>
internal sealed partial class MarkupReader(SheetBuilder builder)
{
    private readonly List<GridSheet> sheets = [];

    // For each column, the last row that a merged cell from above covers.
    private readonly Dictionary<int, int> coveredTo = [];
    private readonly StringBuilder text = new();
    private string sheetName = "";
    private (int Rows, int Columns)? openCell;
    private CellKind kind;
    private int row;
    private int column;

    public static bool IsMarkup(ReadOnlySpan<byte> bytes)
    {
        var start = Encoding
            .Latin1.GetString(bytes[..Math.Min(bytes.Length, 400)])
            .Replace("\0", "", StringComparison.Ordinal);
        return Opening().IsMatch(start);
    }

    public static List<GridSheet> Read(string markup, SheetBuilder builder)
    {
        var sheets = new MarkupReader(builder).ReadSheets(Unseen().Replace(markup, ""));
        if (sheets.Count == 0)
        {
            throw FileFormats.Refusal("markup");
        }

        return sheets;
    }

    private List<GridSheet> ReadSheets(string markup)
    {
        var position = 0;
        for (var tag = Tag().Match(markup); tag.Success; tag = tag.NextMatch())
        {
            if (openCell is not null)
            {
                text.Append(markup, position, tag.Index - position);
            }

            position = tag.Index + tag.Length;
            Take(tag.Groups["name"].Value.ToUpperInvariant().Replace("SS:", "", StringComparison.Ordinal), tag.Value);
        }

        FinishSheet();
        return sheets;
    }

    private void Take(string name, string tag)
    {
        switch (name)
        {
            case "WORKSHEET":
                FinishSheet();
                sheetName = WebUtility.HtmlDecode(Attribute(tag, "Name"));
                break;
            case "TR" or "ROW":
                CloseCell();
                (row, column) = (Math.Max(row + 1, Number(tag, "Index")), 1);
                if (Attribute(tag, "Hidden") == "1" || NotDisplayed().IsMatch(tag))
                {
                    builder.Hide(row);
                }

                break;
            case "TD" or "TH" or "CELL":
                CloseCell();
                OpenCell(tag);
                break;
            case "/TD" or "/TH" or "/CELL" or "/TR" or "/ROW" or "/TABLE":
                CloseCell();
                break;
            case "DATA":
                kind = Attribute(tag, "Type") == "DateTime" ? CellKind.Date : CellKind.Text;
                break;
            case "BR" or "/P" or "/DIV":
                text.Append(' ');
                break;
        }
    }

    private void OpenCell(string tag)
    {
        (row, column) = (Math.Max(row, 1), Math.Max(Math.Max(column, 1), Number(tag, "Index")));
        while (coveredTo.GetValueOrDefault(column) >= row)
        {
            column++;
        }

        var rows = Math.Max(Number(tag, "rowspan"), Number(tag, "MergeDown") + 1);
        var columns = Math.Max(Number(tag, "colspan"), Number(tag, "MergeAcross") + 1);
        (openCell, kind) = ((rows, Math.Min(columns, Limits.Columns)), CellKind.Text);
        text.Clear();
    }

    private void CloseCell()
    {
        if (openCell is not var (rows, columns))
        {
            return;
        }

        var shown = WebUtility.HtmlDecode(Spaces().Replace(text.ToString(), " "));
        builder.Add(
            kind == CellKind.Date
                ? new(row, column, shown.Trim().Split('T')[0], kind)
                : GridCell.Typed(row, column, shown)
        );
        if (rows > 1 || columns > 1)
        {
            builder.Merge(row, column, row + rows - 1, column + columns - 1);
        }

        for (var covered = column; rows > 1 && covered < Math.Min(column + columns, Limits.Columns); covered++)
        {
            coveredTo[covered] = row + rows - 1;
        }

        (openCell, column) = (null, Math.Min(column + columns, Limits.Columns + 1));
    }

    private void FinishSheet()
    {
        CloseCell();
        if (row > 0)
        {
            sheets.Add(builder.Finish(sheetName));
        }

        row = 0;
        coveredTo.Clear();
    }

    private static string Attribute(string tag, string name)
    {
        var start = tag.IndexOf(name + "=", StringComparison.OrdinalIgnoreCase);
        if (start < 0)
        {
            return "";
        }

        var value = tag[(start + name.Length + 1)..];
        return value is ['"' or '\'', ..] ? value.Split(value[0])[1] : value.Split(' ', '>')[0];
    }

    private static int Number(string tag, string name) =>
        int.TryParse(Attribute(tag, name), out var number) ? Math.Clamp(number, 0, Limits.LedgerRows + 1) : 0;

    [GeneratedRegex(
        @"^[\u0080-\u00FF\s]*<(!doctype|!--|\?xml|html|head|body|meta|style|div|table)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Opening();

    [GeneratedRegex(
        @"<!--.*?(-->|$)|<(style|script|(ss:)?comment)\b.*?(</(style|script|(ss:)?comment)>|$)",
        RegexOptions.IgnoreCase | RegexOptions.Singleline
    )]
    private static partial Regex Unseen();

    [GeneratedRegex("<(?<name>(?>/?[A-Za-z][A-Za-z0-9:]*))[^<>]*>")]
    private static partial Regex Tag();

    [GeneratedRegex(@"display: ?none", RegexOptions.IgnoreCase)]
    private static partial Regex NotDisplayed();

    [GeneratedRegex(@"[ \t\r\n]+")]
    private static partial Regex Spaces();
}
