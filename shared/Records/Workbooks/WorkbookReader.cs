using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using Calibration.Records.Files;
using Calibration.Records.Grids;

namespace Calibration.Records.Workbooks;

/// <summary>
/// Streams the visible sheets of an .xlsx file. A spreadsheet library would load a whole upload before any limit could be checked,
/// and would run its formulas.
/// </summary>
internal sealed partial class WorkbookReader(Package package, SheetBuilder builder)
{
    private readonly List<string> strings = [];
    private List<CellFormat> formats = [];
    private bool from1904;

    public static List<Sheet> Read(byte[] bytes, int maximumRows)
    {
        try
        {
            using var zip = new ZipArchive(new MemoryStream(bytes), ZipArchiveMode.Read);
            return new WorkbookReader(new(zip), new(maximumRows)).ReadSheets();
        }
        catch (Exception error)
            when (error
                    is InvalidDataException
                        or IOException
                        or XmlException
                        or FormatException
                        or OverflowException
                        or NotSupportedException
                        or ArgumentException
            )
        {
            throw Faults.Refusal("", "file.workbook");
        }
    }

    private List<Sheet> ReadSheets()
    {
        var workbook = package.Relations("").Find(part => part.Type == "officeDocument").Path
            ?? throw new InvalidDataException();
        var parts = package.Relations(workbook);
        var sheets = new List<(string Name, string Path)>();
        foreach (var element in package.Elements(workbook))
        {
            from1904 |= element.LocalName == "workbookPr" && element["date1904"] is "1" or "true";
            if (
                element.LocalName == "sheet"
                && element["state"] is null or "visible"
                && sheets.Count < Limits.ZipEntries
            )
            {
                var id = element.GetAttribute(
                    "id",
                    "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
                ) ?? element.GetAttribute("id", "http://purl.oclc.org/ooxml/officeDocument/relationships");
                sheets.Add(
                    (element["name"] ?? "", parts.Find(part => part.Id == id).Path ?? throw new InvalidDataException())
                );
            }
        }

        formats = CellFormat.ReadAll(package.Elements(parts.Find(part => part.Type == "styles").Path));
        foreach (var (_, content) in Items(parts.Find(part => part.Type == "sharedStrings").Path, "si"))
        {
            strings.Add(
                strings.Count < builder.MaximumCells
                    ? content.Text
                    : throw Faults.Refusal("", "file.cells", builder.MaximumCells)
            );
        }

        return sheets.ConvertAll(sheet => ReadSheet(sheet.Name, sheet.Path));
    }

    private Sheet ReadSheet(string name, string path)
    {
        var (row, column) = (0, 0);
        foreach (var (element, content) in Items(path, "c"))
        {
            if (element == "row")
            {
                (row, column) = (content.Place is null ? row + 1 : Integer(content.Place), 0);
            }
            else if (element == "mergeCell" && content.Place?.Split(':') is [var first, var last])
            {
                builder.Merge(Address(first).Row, Address(first).Column, Address(last).Row);
            }
            else if (element == "c")
            {
                (row, column) = content.Place is null ? (row, column + 1) : Address(content.Place);
                builder.Add(row > 0 ? ToCell(row, column, content) : throw new InvalidDataException());
            }
        }

        return builder.Finish(name);
    }

    private Cell ToCell(int row, int column, Content content)
    {
        var format = formats.ElementAtOrDefault(Integer(content.Style ?? "0")) ?? CellFormat.General;
        var text = content.Type == "s" && content.Text.Length > 0 ? strings[Integer(content.Text)] : content.Text;
        return content.Type switch
        {
            not "str" when text.Length == 0 && content.Formula is { } formula => Arithmetic.Calculate(formula)
                is { } result
                ? format.Show(row, column, result, from1904)
                : new(row, column, "=" + formula, CellKind.Formula),
            "s" or "str" or "inlineStr" => format.Quoted
                ? new(row, column, text, CellKind.Exact)
                : Cell.Stored(row, column, text),
            _ when text.Length == 0 => new(row, column, ""),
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
        foreach (var node in package.Nodes(path))
        {
            var (opens, closes) = (
                node.NodeType == XmlNodeType.Element,
                node.NodeType == XmlNodeType.EndElement || node.IsEmptyElement
            );
            if (opens && node.LocalName == item)
            {
                content = new(node["r"], node["t"], node["s"], "", null);
                text.Clear();
            }
            else if (opens && node.LocalName is "row" or "mergeCell")
            {
                yield return (node.LocalName, new(node["r"] ?? node["ref"], null, null, "", null));
            }
            else if (node.LocalName == "rPh")
            {
                phonetic = !closes;
            }
            else if (opens ? node.LocalName == "f" : !closes && inside == "f")
            {
                content = content with { Formula = node.Value };
            }
            else if (!opens && !closes && !phonetic && inside is "v" or "t")
            {
                text.Append(node.Value);
            }

            inside =
                closes ? ""
                : opens ? node.LocalName
                : inside;
            if (closes && node.LocalName == item)
            {
                yield return (
                    item,
                    content with
                    {
                        Text = Escape()
                            .Replace(text.ToString(), match => $"{(char)Convert.ToInt32(match.Groups[1].Value, 16)}"),
                    }
                );
            }
        }
    }

    private static (int Row, int Column) Address(string address)
    {
        var letters = address.AsSpan().IndexOfAnyExceptInRange('A', 'Z');
        return letters is >= 1 and <= 3
            ? (
                Integer(address[letters..]),
                address[..letters].Aggregate(0, (column, letter) => 26 * column + letter - 'A' + 1)
            )
            : throw new InvalidDataException();
    }

    private static int Integer(string text) => int.Parse(text, NumberStyles.None, CultureInfo.InvariantCulture);

    [GeneratedRegex("_x([0-9A-Fa-f]{4})_")]
    private static partial Regex Escape();

    private readonly record struct Content(string? Place, string? Type, string? Style, string Text, string? Formula);
}
