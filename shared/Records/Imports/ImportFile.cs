using System.Text;
using System.Text.RegularExpressions;
using Calibration.Contracts.V1;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using Calibration.Records.Values;
using Meaning = Calibration.Contracts.V1.ImportColumn.Types.Meaning;

namespace Calibration.Records.Imports;

/// <summary>A ledger's file (台账), with the tables that were found in it, their entries' rows, and all that was not used.</summary>
public sealed partial class ImportFile
{
    private readonly ImportLedgerRequest request;
    private readonly DateOnly today;
    private readonly TableChoices choices;
    private readonly List<(ImportRow Row, string Name)> rows = [];
    private readonly List<TableMapping> toRemember = [];

    private ImportFile(ImportLedgerRequest request, IEnumerable<TableMapping> remembered, DateOnly today) =>
        (this.request, this.today, choices) = (request, today, new(request.Mapping, remembered, request.Kind));

    /// <summary>The part of an import's report that the file alone decides: its tables, and what was not used.</summary>
    public LedgerImport Report { get; } = new();

    /// <summary>The request's decisions, as they apply to later files of the same shape.</summary>
    public IReadOnlyList<TableMapping> ToRemember => toRemember;

    /// <summary>Its rows as instruments or standards; none in a ledger of customers.</summary>
    public IReadOnlyList<(ImportRow Row, DeviceRow Value)> Devices { get; private set; } = [];

    /// <summary>Its rows as customers; none in any other ledger.</summary>
    public IReadOnlyList<(ImportRow Row, CustomerRow Value)> Customers { get; private set; } = [];

    private bool OfCustomers => request.Kind == LedgerKind.Customers;

    /// <summary>Reads a request's file under its mapping, and under those that the lab has chosen before.</summary>
    /// <exception cref="Contracts.Evaluating.RecordException">The file is unreadable or past the <see cref="Limits"/>, or the mapping does not fit it.</exception>
    public static ImportFile Read(ImportLedgerRequest request, IEnumerable<TableMapping> remembered, DateOnly today)
    {
        var file = new ImportFile(request, remembered, today);
        file.ReadTables();
        if (file.OfCustomers)
        {
            file.Customers = file.rows.ConvertAll(entry => (entry.Row, CustomerRowReader.Read(entry.Row)));
        }
        else
        {
            file.Devices = file.ReadDevices();
        }

        return file;
    }

    private static LedgerFault Note(string sheet, int row, string key, params object?[] arguments)
    {
        var cause = Faults.Texts.Get(key, arguments);
        return new()
        {
            Sheet = sheet,
            Row = row,
            Message = cause.English,
            MessageZh = cause.Chinese,
        };
    }

    private static string Quoted(GridRow row) =>
        Faults.Quote(string.Join(" | ", row.Cells.Where(cell => !cell.Repeated).Select(cell => cell.Text)));

    private IReadOnlyList<GridSheet> ReadSheets()
    {
        var bytes = request.File.Content.Span;
        if (!SheetFile.IsWorkbook(bytes) && TextEncoding.DecodeWestern(bytes) is { } text)
        {
            Report.Warnings.Add(Note("", 0, "import.western"));
            bytes = (byte[])[.. TextEncoding.Utf8Mark, .. Encoding.UTF8.GetBytes(text)];
        }

        return SheetFile.Read(bytes, request.File.Name, GridLimits.Ledger);
    }

    private void ReadTables()
    {
        var finder = new TableFinder(request.Kind);
        var sheets = ReadSheets()
            .Where(sheet => sheet.Rows.Count > 0)
            .Select(sheet => (Sheet: sheet, Found: finder.Find(sheet)))
            .ToList();
        choices.Check([.. sheets.SelectMany(sheet => sheet.Found.Tables)]);
        FoundTable? previous = null;
        foreach (var (sheet, (tables, lead)) in sheets)
        {
            if (tables.Count == 0)
            {
                NoteUnread(
                    sheet,
                    sheets.Count == 1
                        || !sheet.Hidden
                            && sheet.Rows.Count(row =>
                                row.Cells[0].Text is { Length: < 16 } text && text.Any(char.IsDigit)
                            ) > 2
                );
                continue;
            }

            Report.Unused.AddRange(lead.Select(row => Note(sheet.Name, row.Number, "import.aside", Quoted(row))));
            var names = new KindTracker(
                sheet.Name,
                sheets.Count == 1 ? Path.GetFileNameWithoutExtension(request.File.Name) : ""
            );
            foreach (var table in tables)
            {
                previous = Read(table, previous, names) ? table : null;
                toRemember.AddRange(choices.ToRemember(table));
            }
        }

        Report.IgnoredHeadings.AddRange(
            Report
                .Tables.Where(table => table.Read)
                .SelectMany(table => table.Columns)
                .Where(column => column is { Meaning: Meaning.Unused or Meaning.RowNumber, Heading.Length: > 0 })
                .Select(column => column.Heading)
                .Distinct()
        );
    }

    // A sheet of instructions is only named. One that may be a list counts as unread.
    private void NoteUnread(GridSheet sheet, bool mayBeList)
    {
        Report.Unused.Add(Note(sheet.Name, 0, "import.noTable", sheet.Rows.Count, Quoted(sheet.Rows[0])));
        Report.UnreadTables += mayBeList ? 1 : 0;
    }

    private bool Read(FoundTable table, FoundTable? previous, KindTracker names)
    {
        table.Titles.ForEach(title => names.Sees(title));
        var continues = previous is not null && Continues(table, previous);
        foreach (var column in table.Columns.Where(_ => continues))
        {
            column.Heading = previous!.Columns.Find(other => other.Number == column.Number)?.Heading ?? column.Heading;
        }

        choices.MapColumns(table);
        ColumnJudge.Judge(table, request.Kind);
        ColumnUnits.Settle(table, today);
        table.Name = choices.NameFor(table) ?? names.Kind ?? (continues ? previous!.Name : "");
        var obstacle = Obstacle(table);
        Report.Tables.Add(table.ToMessage(read: obstacle is null, leftOut: choices.Skips(table) ?? table.Sheet.Hidden));
        if (obstacle is not null)
        {
            Report.Unused.Add(Note(table.Sheet.Name, table.Corner.Row, obstacle, table.Rows.Count));
            var isWanted = obstacle != "import.skipped" && (obstacle == "import.hiddenSheet" || !table.Sheet.Hidden);
            Report.UnreadTables += isWanted && table.Rows.Count > 0 ? 1 : 0;
            return false;
        }

        if (continues)
        {
            Report.Warnings.Add(Note(table.Sheet.Name, table.Corner.Row, "import.continues", previous!.Sheet.Name));
        }

        NoteColumns(table);
        ReadRows(table, names);
        return true;
    }

    // The key of the reason why a table is not read; null if it is.
    private string? Obstacle(FoundTable table)
    {
        var skip = choices.Skips(table);
        var identifies = OfCustomers ? table[Meaning.Customer] : table[Meaning.Serial] ?? table[Meaning.AssetNumber];
        return (skip, identifies) switch
        {
            (true, _) => "import.skipped",
            (_, null) => OfCustomers ? "import.noCustomerColumn" : "import.noNumberColumn",
            (null, _) when table.Sheet.Hidden => "import.hiddenSheet",
            _ => null,
        };
    }

    // A table without headings goes on from the one before if its values suit those columns. A unit in a heading is carried over
    // only to what calls itself a continuation.
    private static bool Continues(FoundTable table, FoundTable previous)
    {
        if (table.Shape.Length > 0)
        {
            return false;
        }

        var pairs = table
            .Columns.Where(column => column.Values.Count > 0)
            .Select(column => (Column: column, Above: previous.Columns.Find(other => other.Number == column.Number)))
            .ToList();
        var verdicts = pairs
            .Where(pair => pair.Above is null || ColumnJudge.Suits(pair.Above, pair.Above.Meaning) != false)
            .Select(pair => pair.Above is null ? false : ColumnJudge.Suits(pair.Column, pair.Above.Meaning))
            .ToList();
        var isNamedSo = Continuation().IsMatch(table.Sheet.Name);
        var carriesUnit = previous.Columns.Exists(column =>
            column is { Meaning: Meaning.Range or Meaning.Upper, Unit.Length: > 0 }
        );
        return !verdicts.Contains(false)
            && (isNamedSo ? pairs.Count > 1 : !carriesUnit && verdicts.Count(suits => suits == true) > 1);
    }

    private void NoteColumns(FoundTable table)
    {
        foreach (var column in table.Columns.Where(column => column.Values.Count > 0))
        {
            if (column.Doubt is { } doubt)
            {
                Report.Warnings.Add(table.Note(table.Corner.Row, column, doubt));
            }

            if (column.Meaning == Meaning.Unused)
            {
                var cause = Faults.Texts.Get(
                    "import.unusedColumn",
                    column.Values.Count,
                    Faults.Quote(column.Values[0].Text)
                );
                Report.Unused.Add(table.Note(table.Corner.Row, column, cause));
            }
        }

        foreach (var round in table.Columns.Where(column => column.Round == column).Skip(1).Take(1))
        {
            var headings = string.Join(
                ", ",
                table.Columns.Where(column => column.Round == column).Select(column => column.Title)
            );
            Report.Unused.Add(table.Note(table.Corner.Row, round, Faults.Texts.Get("import.rounds", headings)));
        }
    }

    [GeneratedRegex(@"续|cont|\([0-9]+\)$|第.页|page", RegexOptions.IgnoreCase)]
    private static partial Regex Continuation();
}
