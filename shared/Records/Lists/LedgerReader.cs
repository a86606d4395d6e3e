using Calibration.Metrology.Texts;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records.Lists;

/// <summary>Reads every sheet of a file that has the required headings.</summary>
internal static class LedgerReader
{
    public static LedgerFile<T> Read<T>(
        string fileName,
        ReadOnlySpan<byte> bytes,
        IReadOnlyList<Column> columns,
        Func<RowValues, T> build
    )
        where T : class
    {
        var found = SheetFile
            .Read(bytes, fileName, Limits.LedgerRows)
            .Select(sheet => (Sheet: sheet, Header: LedgerHeader.Find(sheet, columns) ?? new([], 0)))
            .ToList();
        var usable = found.FindAll(sheet => !Missing(sheet.Header, columns).Any());
        var faults = new Faults();

        // A sheet that is plainly a ledger, yet lacks a heading, must not be passed over in silence.
        foreach (
            var (sheet, header) in usable.Count == 0
                ? [found.MaxBy(sheet => sheet.Header.Known)]
                : found.FindAll(sheet => sheet.Header.Known >= 4)
        )
        {
            foreach (var column in Missing(header, columns))
            {
                faults.Add(sheet.Name, "ledger.heading", column.Title);
            }

            foreach (
                var twice in header
                    .Columns.Where(column => column.Column is not null)
                    .GroupBy(column => column.Column)
                    .SelectMany(same => same.Skip(1))
            )
            {
                faults.Add(
                    sheet.Name,
                    twice.Cell.Blame(Faults.Texts.Get("ledger.twice", Faults.Quote(twice.Cell.Text)))
                );
            }
        }

        faults.ThrowIfAny();
        return new(
            [.. usable.SelectMany(sheet => ReadRows(sheet.Sheet, sheet.Header, build))],
            [
                .. usable
                    .SelectMany(sheet => sheet.Header.Columns)
                    .Where(column => column.Column is null)
                    .Select(column => Faults.Quote(column.Cell.Text))
                    .Distinct(),
            ]
        );
    }

    private static IEnumerable<Column> Missing(LedgerHeader header, IReadOnlyList<Column> columns) =>
        columns.Where(column => column.Required && !header.Columns.Exists(headed => headed.Column == column));

    private static IEnumerable<LedgerRow<T>> ReadRows<T>(GridSheet sheet, LedgerHeader header, Func<RowValues, T> build)
        where T : class
    {
        var columns = header
            .Columns.Where(column => column.Column is not null)
            .DistinctBy(column => column.Column)
            .ToDictionary(column => column.Column!.Id);
        var rows = sheet.Rows.Skip(header.RowsTaken).Where(row => IsEntry(row, columns.Values)).ToList();
        var marks = DecimalMarks.Of(
            columns
                .Where(column => column.Value.Column!.ShowsMarks || column.Key is "lower" or "upper")
                .SelectMany(column => rows.Select(row => row[column.Value.Cell.Column]))
        );
        foreach (var row in rows)
        {
            var values = new RowValues(row, columns, marks);
            var value = build(values);
            yield return new(sheet.Name, row.Number, values.Faults.Count == 0 ? value : null, values.Faults);
        }
    }

    // Not a row that has only its number, the headings again on a new page, a total, or the signatures at the foot.
    private static bool IsEntry(GridRow row, IReadOnlyCollection<HeadedColumn> columns)
    {
        var first = row.Cells[0].Text;
        return columns.Any(column => !Scalars.IsBlank(row[column.Cell.Column]))
            && !columns.All(column =>
                row[column.Cell.Column].Text is var text && (text == column.Cell.Text || text.Length == 0)
            )
            && !(
                Synonyms.Match("words.total", first)
                && row.Cells.Skip(1)
                    .All(cell => Numeral.Of(cell.Text) is { Unit.Length: <= 1 } || Scalars.IsBlank(cell))
            )
            && !(
                first.IndexOfAny([':', '：']) is > 0 and var colon
                && (Synonyms.Match("words.footnote", first[..colon]) || Synonyms.Match("words.total", first[..colon]))
            );
    }
}

/// <summary>The cells of one row by their column's id, and the faults that reading them has found.</summary>
internal sealed class RowValues(GridRow row, Dictionary<string, HeadedColumn> columns, DecimalMarks marks)
{
    public List<CellFault> Faults { get; } = [];

    public bool Has(string id) => columns.TryGetValue(id, out var column) && !Scalars.IsBlank(row[column.Cell.Column]);

    public string HeadingUnit(string id) => columns.GetValueOrDefault(id)?.Unit ?? "";

    public string Text(string id) => (string?)Read(id) ?? "";

    /// <summary>A cell's value; null if it is blank or bad. A unit that is given stands in for one that the heading lacks.</summary>
    public object? Read(string id, string unit = "")
    {
        if (!columns.TryGetValue(id, out var column))
        {
            return null;
        }

        var value = Scalars.Read(row[column.Cell.Column], cell =>
            column.Column!.Read(cell, marks, column.Unit.Length > 0 ? column.Unit : unit)
        );
        if (value.Error is not null || value.Value is null && column.Column!.Required)
        {
            Refuse(id, value.Error ?? Files.Faults.Texts.Get("ledger.blank"));
        }

        return value.Value;
    }

    public void Refuse(string id, Text cause) =>
        Faults.Add(new(row[columns[id].Cell.Column].Address, Files.Faults.Quote(columns[id].Cell.Text), cause));
}
