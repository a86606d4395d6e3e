using System.Security.Cryptography;
using System.Text;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using Calibration.Records.Values;
using Meaning = Calibration.Contracts.V1.ImportColumn.Types.Meaning;

namespace Calibration.Records.Imports;

/// <summary>A table on a sheet, as it is understood so far.</summary>
/// <param name="titles">The rows that stand above it and are no entries.</param>
internal sealed class FoundTable(
    GridSheet sheet,
    int firstRow,
    List<FoundColumn> columns,
    List<GridRow> rows,
    List<GridRow> titles
)
{
    public GridSheet Sheet => sheet;

    public List<FoundColumn> Columns => columns;

    /// <summary>All rows under its headings: entries, captions, totals and signatures.</summary>
    public List<GridRow> Rows => rows;

    public List<GridRow> Titles => titles;

    public GridCell Corner => new(firstRow, columns[0].Number, "");

    public string Shape { get; } = ShapeOf(columns);

    /// <summary>The name for rows that have none.</summary>
    public string Name { get; set; } = "";

    public DecimalMarks Marks { get; set; }

    public FoundColumn? this[Meaning meaning] => columns.Find(column => column.Meaning == meaning);

    /// <summary>A line of the report about a place in the table.</summary>
    public LedgerFault Note(int row, FoundColumn? column, Text cause) =>
        new()
        {
            Sheet = sheet.Name,
            Row = row,
            Cell = column is null ? "" : new GridCell(row, column.Number, "").Address,
            Field = column?.Title ?? "",
            Message = cause.English,
            MessageZh = cause.Chinese,
        };

    public ImportTable ToMessage(bool read, bool leftOut) =>
        new()
        {
            Sheet = sheet.Name,
            Cell = Corner.Address,
            Rows = rows.Count,
            Shape = Shape,
            Read = read,
            LeftOut = leftOut,
            Name = Name,
            Columns = { columns.Select(column => column.ToMessage()) },
        };

    private static string ShapeOf(List<FoundColumn> columns)
    {
        var headings = string.Concat(
            columns
                .Where(column => column.Title.Length > 0)
                .Select(column => $"{column.Letter}\t{Typing.Key(column.Heading.Text)}\n")
        );
        return headings.Length == 0
            ? ""
            : Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(headings)))[..16];
    }
}

/// <summary>A column of a table, as it is understood so far.</summary>
/// <param name="values">Its filled cells in the rows that look like entries.</param>
internal sealed class FoundColumn(int number, ColumnHeading heading, List<GridCell> values)
{
    public int Number => number;

    public string Letter => GridCell.Letters(number);

    public ColumnHeading Heading { get; set; } = heading;

    public string Title => Faults.Quote(Heading.Text);

    public List<GridCell> Values => values;

    public Meaning Meaning { get; set; }

    public string Unit { get; set; } = "";

    public ImportColumn.Types.Basis Basis { get; set; }

    /// <summary>What a person should look at; null if nothing.</summary>
    public Text? Doubt { get; set; }

    /// <summary>In a table with several verifications to a row, the column that dates this one's; null if it is of the latest.</summary>
    public FoundColumn? Round { get; set; }

    /// <summary>Whether most of its first values pass a test.</summary>
    public bool Mostly(Func<GridCell, bool> test) =>
        10 * values.Take(200).Count(test) > 6 * Math.Min(values.Count, 200);

    public ImportColumn ToMessage() =>
        new()
        {
            Column = Letter,
            Heading = Title,
            Meaning = Meaning,
            Unit = Unit,
            Basis = Basis,
            Unsure = Doubt is not null,
            Samples = { values.Take(200).Select(cell => Faults.Quote(cell.Text)).Distinct().Take(3) },
        };
}
