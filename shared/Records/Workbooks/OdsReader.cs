using System.Globalization;
using System.Text;
using System.Xml;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records.Workbooks;

/// <summary>Streams the sheets of an OpenDocument spreadsheet (.ods), as LibreOffice saves it.</summary>
internal sealed class OdsReader(Package package, SheetBuilder builder)
{
    private const string Office = "urn:oasis:names:tc:opendocument:xmlns:office:1.0";
    private const string Table = "urn:oasis:names:tc:opendocument:xmlns:table:1.0";
    private const string Style = "urn:oasis:names:tc:opendocument:xmlns:style:1.0";

    // The styles that hide a sheet or strike a cell through.
    private readonly HashSet<string> markedStyles = [];
    private readonly List<GridSheet> sheets = [];
    private readonly StringBuilder text = new();
    private (string Name, bool Hidden) sheet;
    private (int First, int Count, bool Hidden) rows;
    private Content cell;
    private int column;

    private bool Skipping => sheet.Hidden && !builder.GridLimits.ReadsHiddenSheets;

    public List<GridSheet> ReadSheets()
    {
        var (style, paragraphs, inNote, isSpreadsheet) = ("", 0, false, false);
        foreach (var node in package.Nodes("content.xml"))
        {
            var opens = node.NodeType == XmlNodeType.Element;
            var closes = node.NodeType == XmlNodeType.EndElement || node.IsEmptyElement;
            isSpreadsheet |= node.LocalName == "spreadsheet";
            switch (node.LocalName)
            {
                case "annotation" or "frame":
                    inNote = !closes;
                    break;
                case var _ when inNote:
                    break;
                case "style" when opens:
                    style = node["name", Style] ?? "";
                    break;
                case "table-properties" when node["display", Table] == "false":
                case "text-properties" when node["text-line-through-style", Style] is not (null or "none"):
                    markedStyles.Add(style);
                    break;
                case "p":
                    text.Append(opens && text.Length > 0 ? "\n" : "");
                    paragraphs += (opens ? 1 : 0) - (closes ? 1 : 0);
                    break;
                case "s" or "tab" or "line-break" when opens:
                    text.Append(' ');
                    break;
                case "" when paragraphs > 0:
                    text.Append(node.Value);
                    break;
                default:
                    ReadStructure(node, opens, closes);
                    break;
            }
        }

        if (!isSpreadsheet)
        {
            throw FileFormats.Refusal("document");
        }

        return sheets;
    }

    private static int Count(XmlReader node, string attribute) =>
        Math.Max(1, int.Parse(node[attribute, Table] ?? "1", NumberStyles.None, CultureInfo.InvariantCulture));

    private void ReadStructure(XmlReader node, bool opens, bool closes)
    {
        var isCell = node.LocalName is "table-cell" or "covered-table-cell";
        if (opens && node.LocalName == "table")
        {
            sheet = (node["name", Table] ?? "", markedStyles.Contains(node["style-name", Table] ?? ""));
            (rows, column) = ((1, 0, false), 1);
        }
        else if (opens && node.LocalName == "table-column")
        {
            var first = column;
            column = checked(column + Count(node, "number-columns-repeated"));
            if (node["visibility", Table] == "collapse" && !Skipping)
            {
                builder.HideColumns(first, column - 1);
            }
        }
        else if (opens && node.LocalName == "table-row")
        {
            rows = (
                checked(rows.First + rows.Count),
                Count(node, "number-rows-repeated"),
                node["visibility", Table] is "collapse" or "filter"
            );
            column = 1;
        }
        else if (opens && isCell)
        {
            cell = ContentOf(node);
            text.Clear();
        }

        if (closes && isCell)
        {
            AddCells(node.LocalName == "table-cell" && !Skipping ? ToCell(text.ToString()) : new(1, 1, ""));
        }
        else if (closes && node.LocalName == "table" && !Skipping)
        {
            sheets.Add(builder.Finish(sheet.Name, sheet.Hidden));
        }
    }

    private Content ContentOf(XmlReader node) =>
        new(
            node["value-type", Office],
            node["value", Office]
                ?? node["date-value", Office]
                ?? node["time-value", Office]
                ?? node["boolean-value", Office]
                ?? "",
            markedStyles.Contains(node["style-name", Table] ?? ""),
            Count(node, "number-columns-repeated"),
            Count(node, "number-rows-spanned"),
            Count(node, "number-columns-spanned")
        );

    private GridCell ToCell(string shown) =>
        cell.Type switch
        {
            _ when shown.StartsWith('#') => GridCell.Stored(1, 1, shown),
            "date" => new(1, 1, cell.Value.Split('T')[0], CellKind.Date),
            "boolean" => new(1, 1, cell.Value.ToUpperInvariant()),
            "time" => new CellFormat(shown.Count(':') > 1 ? "h:mm:ss" : "h:mm", false).Show(
                1,
                1,
                XmlConvert.ToTimeSpan(cell.Value).TotalDays,
                false
            ),
            "float" or "currency" or "percentage" => FormatOf(shown).Show(1, 1, XmlConvert.ToDouble(cell.Value), false),
            _ => GridCell.Stored(1, 1, shown),
        };

    // What a number shows is taken for its format: a percentage, leading zeros or a unit.
    private CellFormat FormatOf(string shown) =>
        (cell.Type, Numeral.Of(shown)) switch
        {
            ("percentage", _) => new("0%", false),
            (_, { Unit.Length: > 0 } numeral) => new($"0\"{numeral.Unit}\"", false),
            (_, { Mark: ' ', Digits: ['0', _, ..] } numeral) => new(new('0', numeral.Digits.Length), false),
            _ => CellFormat.General,
        };

    private void AddCells(GridCell filled)
    {
        for (var down = 0; filled.Text.Length > 0 && down < rows.Count; down++)
        {
            var row = rows.First + down;
            for (var across = 0; across < cell.Repeats; across++)
            {
                builder.Add(filled with { Row = row, Column = column + across, Struck = cell.Struck });
            }

            if (cell.RowsSpanned > 1 || cell.ColumnsSpanned > 1)
            {
                builder.Merge(row, column, row + cell.RowsSpanned - 1, column + cell.ColumnsSpanned - 1);
            }

            if (rows.Hidden)
            {
                builder.Hide(row);
            }
        }

        column = checked(column + cell.Repeats);
    }

    private readonly record struct Content(
        string? Type,
        string Value,
        bool Struck,
        int Repeats,
        int RowsSpanned,
        int ColumnsSpanned
    );
}
