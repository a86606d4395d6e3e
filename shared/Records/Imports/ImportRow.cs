using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using Calibration.Records.Values;
using Meaning = Calibration.Contracts.V1.ImportColumn.Types.Meaning;

namespace Calibration.Records.Imports;

/// <summary>One entry's row of a ledger: its cells by their meaning, and what reading them has found.</summary>
public sealed class ImportRow
{
    private readonly FoundTable table;
    private readonly GridRow row;

    internal ImportRow(FoundTable table, GridRow row) => (this.table, this.row) = (table, row);

    /// <summary>Its sheet's name; empty in CSV.</summary>
    public string Sheet => table.Sheet.Name;

    /// <summary>Its number, as the spreadsheet shows it.</summary>
    public int Number => row.Number;

    /// <summary>Why it cannot be imported.</summary>
    public IReadOnlyList<LedgerFault> Faults { get; private set; } = [];

    /// <summary>The cells that were not understood, and what was assumed.</summary>
    public IReadOnlyList<LedgerFault> Warnings { get; private set; } = [];

    /// <summary>The texts that the entry's remarks are to keep, each after its heading.</summary>
    public IReadOnlyList<string> Kept { get; private set; } = [];

    internal FoundTable Table => table;

    /// <summary>Where a row has several verifications, the column that dates the one that is read.</summary>
    internal FoundColumn? Round { get; set; }

    /// <summary>A line of the report about the cell with a meaning, or about the row if it has no such column.</summary>
    public LedgerFault Note(Meaning meaning, Text cause) => table.Note(Number, ColumnOf(meaning), cause);

    /// <summary>The cell with a meaning after its heading, as remarks keep it; empty if it is blank.</summary>
    public string Quoted(Meaning meaning) => ColumnOf(meaning) is { } column && Has(column) ? Quoted(column) : "";

    /// <summary>The heading of the column with a meaning; empty if there is none.</summary>
    public string HeadingOf(Meaning meaning) => ColumnOf(meaning)?.Title ?? "";

    internal GridCell this[FoundColumn column] => row[column.Number];

    internal bool Has(FoundColumn? column) => column is not null && !Scalars.IsBlank(this[column]);

    internal FoundColumn? ColumnOf(Meaning meaning)
    {
        FoundColumn? first = null;
        foreach (var column in table.Columns)
        {
            if (column.Meaning == meaning && (column.Round is null || column.Round == Round))
            {
                first = Has(first) || first is not null && !Has(column) ? first : column;
            }
        }

        return first;
    }

    /// <summary>A cell's value, given the cell and its column's unit. Null if it is blank or not understood; its text is then kept.</summary>
    internal object? Read(Meaning meaning, Func<GridCell, string, CellValue> read)
    {
        if (ColumnOf(meaning) is not { } column || !Has(column))
        {
            return null;
        }

        var cell = this[column];
        var value = cell switch
        {
            { Struck: true } => CellValue.Refused("import.struckCell", cell),
            _ when Asides.IsDitto(cell) => CellValue.Refused("import.ditto", cell),
            _ => Scalars.Read(cell, filled => read(filled, column.Unit)),
        };
        if (value.Error is not null)
        {
            SetAside(meaning, value.Error);
        }

        return value.Value;
    }

    /// <summary>A text on one line, of at most so many characters; empty if there is none.</summary>
    internal string Text(Meaning meaning, int longest = 200, Func<GridCell, CellValue>? read = null) =>
        (string?)Read(meaning, (cell, _) =>
            cell.Text.Length > longest
                ? CellValue.Refused("import.long", cell, longest)
                : (read ?? Scalars.Text)(cell with { Text = OnOneLine(cell.Text) })
        )
        ?? "";

    /// <summary>A name and a number, which share a cell under a heading such as 制造厂及出厂编号.</summary>
    /// <param name="text">What the number's cell says.</param>
    internal (string Name, string Number) Parted(Meaning name, Meaning number, string text)
    {
        var isShared = table[name] is null && HeadingOf(number).Contains('及', StringComparison.Ordinal);
        var gap = isShared ? text.LastIndexOfAny([' ', '/']) : -1;
        return gap > 0 && gap < text.Length - 1 && !char.IsAscii(text[0])
            ? (text[..gap].Trim(), text[(gap + 1)..])
            : (Text(name), text);
    }

    /// <summary>The text of every column of remarks. Where there are several, each follows its heading.</summary>
    internal string Remarks()
    {
        var columns = table.Columns.FindAll(column => column.Meaning == Meaning.Remarks);
        var remarks = new List<string>();
        foreach (var column in columns.Where(Has))
        {
            if (Scalars.Read(this[column], Scalars.Text).Error is { } error)
            {
                Warnings = [.. Warnings, table.Note(Number, column, Files.Faults.Texts.Get("import.dropped", error))];
                continue;
            }

            remarks.Add(
                columns.Count > 1 ? Quoted(column) : string.Join('\n', this[column].Text.Split('\n').Select(OnOneLine))
            );
        }

        return string.Join('\n', remarks);
    }

    /// <summary>Leaves a cell unused, with a warning. Its text is kept, unless it is a picture, an error or struck out.</summary>
    internal void SetAside(Meaning meaning, Text cause)
    {
        var cell = this[ColumnOf(meaning)!];
        var isText =
            cell is { Struck: false, Kind: not (CellKind.Picture or CellKind.Error or CellKind.Formula) }
            && !Asides.IsDitto(cell);
        Warn(meaning, Files.Faults.Texts.Get(isText ? "import.kept" : "import.dropped", cause));
        if (isText)
        {
            Keep(meaning);
        }
    }

    internal void Keep(Meaning meaning) => Kept = [.. Kept, Quoted(meaning)];

    internal void Warn(Meaning meaning, Text cause) => Warnings = [.. Warnings, Note(meaning, cause)];

    /// <summary>Refuses the row for want of a value, quoting what its cell has instead.</summary>
    internal void RefuseWithout(Meaning meaning, string key)
    {
        var text = ColumnOf(meaning) is { } column ? this[column].Text : "";
        var found =
            text.Length == 0
                ? Files.Faults.Texts.Get("import.blank")
                : Files.Faults.Texts.Get("import.says", Files.Faults.Quote(text));
        Faults = [.. Faults, Note(meaning, Files.Faults.Texts.Get(key, found))];
    }

    private static string OnOneLine(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)) : text;

    private string Quoted(FoundColumn column) =>
        $"{(column.Title.Length > 0 ? column.Title : column.Letter)}: {OnOneLine(this[column].Text)}";
}
