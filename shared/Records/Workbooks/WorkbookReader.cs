using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using Calibration.Records.Files;
using Calibration.Records.Grids;

namespace Calibration.Records.Workbooks;

/// <summary>
/// Streams the sheets of an .xlsx file. A spreadsheet library would load a whole upload before any limit could be checked,
/// and would run its formulas.
/// </summary>
internal sealed partial class WorkbookReader(Package package, SheetBuilder builder)
{
    private readonly List<Content> strings = [];
    private List<CellFormat> formats = [];
    private bool from1904;

    public List<GridSheet> ReadSheets()
    {
        var workbook = Existing(package.Relations("").Find(part => part.Type == "officeDocument").Path);
        var parts = package.Relations(workbook);
        var sheets = new List<(string Name, string Path, bool Hidden)>();
        foreach (var element in package.Elements(workbook))
        {
            from1904 |= element.LocalName == "workbookPr" && element["date1904"] is "1" or "true";
            var hidden = element["state"] is not (null or "visible");
            if (
                element.LocalName == "sheet"
                && (!hidden || builder.GridLimits.ReadsHiddenSheets)
                && sheets.Count < Limits.ZipEntries
            )
            {
                var id = element.GetAttribute(
                    "id",
                    "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
                ) ?? element.GetAttribute("id", "http://purl.oclc.org/ooxml/officeDocument/relationships");
                sheets.Add((element["name"] ?? "", Existing(parts.Find(part => part.Id == id).Path), hidden));
            }
        }

        formats = CellFormat.ReadAll(package.Elements(parts.Find(part => part.Type == "styles").Path));
        foreach (var (_, content) in Items(parts.Find(part => part.Type == "sharedStrings").Path, "si"))
        {
            if (strings.Count == builder.GridLimits.Cells)
            {
                throw Faults.Refusal("", "file.cells", builder.GridLimits.Cells);
            }

            strings.Add(content);
        }

        return sheets.ConvertAll(sheet => ReadSheet(sheet.Name, sheet.Path, sheet.Hidden));
    }

    private GridSheet ReadSheet(string name, string path, bool hidden)
    {
        var (row, column) = (0, 0);
        foreach (var (element, content) in Items(path, "c"))
        {
            if (element == "row")
            {
                (row, column) = (content.Place is null ? row + 1 : Integer(content.Place), 0);
                if (content.Hidden)
                {
                    builder.Hide(row);
                }
            }
            else if (element == "mergeCell" && content.Place?.Split(':') is [var first, var last])
            {
                builder.Merge(Address(first).Row, Address(first).Column, Address(last).Row, Address(last).Column);
            }
            else if (element == "c")
            {
                (row, column) = content.Place is null ? (row, column + 1) : Address(content.Place);
                ArgumentOutOfRangeException.ThrowIfLessThan(row, 1);
                var format = formats.ElementAtOrDefault(Integer(content.Style ?? "0")) ?? CellFormat.General;
                var shown = content.Type == "s" && content.Text.Length > 0 ? strings[Integer(content.Text)] : content;
                builder.Add(
                    ToCell(row, column, content with { Text = shown.Text }, format) with
                    {
                        Struck = shown.Struck || format.Struck,
                    }
                );
            }
        }

        return builder.Finish(name, hidden);
    }

    private GridCell ToCell(int row, int column, Content content, CellFormat format)
    {
        var text = content.Text;
        if (content.Formula?.Contains("DISPIMG(", StringComparison.Ordinal) == true)
        {
            return new(row, column, "=" + content.Formula, CellKind.Picture);
        }

        if (content is { Type: not "str", Text: "", Formula: { } formula })
        {
            return Arithmetic.Calculate(formula) is { } result
                ? format.Show(row, column, result, from1904)
                : new(row, column, "=" + formula, CellKind.Formula);
        }

        return content.Type switch
        {
            _ when text.Length == 0 => new(row, column, ""),
            "s" or "str" or "inlineStr" when format.Quoted => new(row, column, text, CellKind.Exact),
            "s" or "str" or "inlineStr" => GridCell.Stored(row, column, text),
            "b" => new(row, column, text is "1" or "true" ? "TRUE" : "FALSE"),
            "e" => new(row, column, text, CellKind.Error),
            "d" => new(row, column, text.Split('T')[0], CellKind.Date),
            _ => format.Show(
                row,
                column,
                double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture),
                from1904
            ),
        };
    }

    /// <summary>Each cell or shared string of a part with the text inside it, and between them each row and merge.</summary>
    private IEnumerable<(string Element, Content Content)> Items(string? path, string item)
    {
        var (content, text, inside, phonetic) = (default(Content), new StringBuilder(), "", false);
        var (runs, struckRuns) = (0, 0);
        foreach (var node in package.Nodes(path))
        {
            var opens = node.NodeType == XmlNodeType.Element;
            var closes = node.NodeType == XmlNodeType.EndElement || node.IsEmptyElement;
            switch (node.LocalName)
            {
                case var name when opens && name == item:
                    content = new(node["r"], node["t"], node["s"]);
                    (runs, struckRuns) = (0, 0);
                    text.Clear();
                    break;
                case "row" or "mergeCell" when opens:
                    yield return (
                        node.LocalName,
                        new(node["r"] ?? node["ref"]) { Hidden = node["hidden"] is "1" or "true" || node["ht"] is "0" }
                    );
                    break;
                case "col" when opens && node["hidden"] is "1" or "true":
                    builder.HideColumns(Integer(node["min"] ?? "1"), Integer(node["max"] ?? "0"));
                    break;
                case "rPh":
                    phonetic = !closes;
                    break;
                case "r" when opens:
                    runs++;
                    break;
                case "strike" when opens && CellFormat.IsOn(node):
                    struckRuns++;
                    break;
                case "f" when opens:
                case "" when inside == "f":
                    content = content with { Formula = node.Value };
                    break;
                case "" when !phonetic && inside is "v" or "t":
                    text.Append(node.Value);
                    break;
            }

            if (opens || closes)
            {
                inside = closes ? "" : node.LocalName;
            }

            if (closes && node.LocalName == item)
            {
                var plain = Escape()
                    .Replace(text.ToString(), match => $"{(char)Convert.ToInt32(match.Groups[1].Value, 16)}");
                yield return (item, content with { Text = plain, Struck = runs > 0 && struckRuns == runs });
            }
        }
    }

    private static string Existing(string? path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return path;
    }

    private static (int Row, int Column) Address(string address)
    {
        var letters = address.AsSpan().IndexOfAnyExceptInRange('A', 'Z');
        if (letters is < 1 or > 3)
        {
            throw new InvalidDataException();
        }

        return (
            Integer(address[letters..]),
            address[..letters].Aggregate(0, (column, letter) => 26 * column + letter - 'A' + 1)
        );
    }

    private static int Integer(string text) => int.Parse(text, NumberStyles.None, CultureInfo.InvariantCulture);

    [GeneratedRegex("_x([0-9A-Fa-f]{4})_")]
    private static partial Regex Escape();

    private readonly record struct Content(
        string? Place,
        string? Type = null,
        string? Style = null,
        string Text = "",
        string? Formula = null,
        bool Hidden = false,
        bool Struck = false
    );
}
