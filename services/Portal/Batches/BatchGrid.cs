using Calibration.Portal.RecordSheets;

namespace Calibration.Portal.Batches;

/// <summary>A cell, and the record that it is of.</summary>
internal sealed record BatchTarget(BatchColumn Column, SheetCell Cell);

/// <summary>A line of a shared sheet: a box of the form, or one point on one stroke.</summary>
internal sealed class BatchLine
{
    public BatchLine(IReadOnlyList<BatchCell> cells, IReadOnlyList<BatchColumn> columns)
    {
        First = cells[0];
        var byColumn = cells.ToDictionary(cell => cell.Column);
        Own = [.. columns.Select(byColumn.GetValueOrDefault)];
        Behind =
        [
            .. from cell in cells
            let shared = cell.Section is SheetBoxSection ? cell.Cell : cell.Actual
            where shared is not null
            select new BatchTarget(cell.Column, shared),
        ];

        // Records that are signed keep their values, so they have no say in what the others share.
        var counted = Behind.Any(target => target.Column.IsOpen)
            ? Behind.Where(target => target.Column.IsOpen)
            : Behind;
        var usual = counted
            .GroupBy(target => target.Cell.Text)
            .OrderByDescending(alike => alike.Count())
            .ThenBy(alike => alike.Key.Length > 0)
            .FirstOrDefault()
            ?.First();
        Shared = usual is null
            ? null
            : usual.Cell with
            {
                Id = "all|" + First.Line,
                Label = usual.Cell.Label[(usual.Column.Serial.Length + 1)..],
            };
    }

    public BatchCell First { get; }

    /// <summary>Each record's own cell; null where it has none, as at a point that is not in its plan.</summary>
    public IReadOnlyList<BatchCell?> Own { get; }

    /// <summary>The cell for all: the box, or a reading's actual pressure. It shows what most records have.</summary>
    public SheetCell? Shared { get; }

    /// <summary>The cells that the one for all stands for.</summary>
    public IReadOnlyList<BatchTarget> Behind { get; }

    /// <summary>The records that have something else than the cell for all shows.</summary>
    public IEnumerable<BatchTarget> Differing => Behind.Where(target => target.Cell.Text != Shared!.Text);

    /// <summary>
    /// Where a value goes that is typed for all over another: to the open records that have that one, or none. A record
    /// that was given a value of its own keeps it.
    /// </summary>
    public IEnumerable<BatchTarget> TargetsOver(string seen) =>
        Behind.Where(target => target.Column.IsOpen && (target.Cell.Text.Length == 0 || target.Cell.Text == seen));
}

/// <summary>A table of a shared sheet, with a column for each record.</summary>
/// <param name="Series">The section of a form that it shows, if it is one of readings.</param>
/// <param name="IsFolded">It is seldom wanted, and holds nothing yet.</param>
internal sealed record BatchGrid(
    string Id,
    string Title,
    SheetTableSection? Series,
    bool IsFolded,
    IReadOnlyList<BatchLine> Lines
)
{
    private const string InSight = "boxes";
    private const string Further = "more";

    /// <param name="pinned">The seldom wanted boxes that are in plain sight. Any that is asked for joins them for good.</param>
    public static List<BatchGrid> Of(IReadOnlyList<BatchColumn> columns, HashSet<string> pinned, SheetWords words)
    {
        var cells = columns.SelectMany(column => column.Cells).ToList();
        pinned.UnionWith(
            cells.Where(cell => cell.IsMissing || cell.Cell.Suggested is not null).Select(cell => cell.Line)
        );
        var lines = cells
            .GroupBy(cell => cell.Line)
            .Select(line => new BatchLine([.. line], columns))
            .OrderBy(line => line.First.Order);
        return
        [
            .. lines
                .GroupBy(line => GridOf(line, pinned))
                .Select(grid => Of(grid.Key, [.. grid], words))
                .OrderBy(grid => grid.Id == Further)
                .ThenBy(grid => grid.Id != InSight)
                .ThenBy(grid => grid.Series?.Folding == SheetFolding.Never),
        ];
    }

    private static string GridOf(BatchLine line, HashSet<string> pinned)
    {
        if (line.First.Section is SheetTableSection table)
        {
            return table.Id;
        }

        var isWanted = line.Own.Any(cell => cell?.Section.Folding == SheetFolding.Never);
        return isWanted || pinned.Contains(line.First.Line) ? InSight : Further;
    }

    private static BatchGrid Of(string id, List<BatchLine> lines, SheetWords words)
    {
        if (lines[0].First.Section is not SheetTableSection table)
        {
            return new(id, words.Say(id == InSight ? "batch.boxes" : "sheet.more"), null, id == Further, lines);
        }

        var isEmpty = lines.SelectMany(line => line.Own).All(cell => cell is not { Cell.Text.Length: > 0 });
        return new(id, table.Title, table, isEmpty && table.Folding != SheetFolding.Never, lines);
    }
}
