using Calibration.Records.Files;

namespace Calibration.Records.Grids;

/// <summary>Gathers the sheets of one file, one after another, and stops as soon as it is past a limit.</summary>
internal sealed class SheetBuilder(GridLimits limits)
{
    private readonly Dictionary<int, List<GridCell>> rows = [];
    private readonly HashSet<int> hiddenRows = [];
    private readonly bool[] hiddenColumns = new bool[Limits.Columns + 1];
    private long count;
    private long characters;

    public GridLimits GridLimits => limits;

    public void Add(GridCell cell)
    {
        if (cell.Text.Length == 0)
        {
            return;
        }

        characters += cell.Text.Length;
        RefuseIf(cell.Row > limits.Rows, cell, "file.rows", limits.Rows);
        RefuseIf(cell.Column > Limits.Columns, cell, "file.columns", Limits.Columns);
        RefuseIf(cell.Text.Length > Limits.TextLength, cell, "file.text", Limits.TextLength);
        RefuseIf(++count > limits.Cells, cell, "file.cells", limits.Cells);
        RefuseIf(characters > limits.ExpandedBytes, cell, "file.expanded", limits.ExpandedBytes >> 20);
        if (!rows.TryGetValue(cell.Row, out var cells))
        {
            rows[cell.Row] = cells = [];
        }

        var before = cells.FindLastIndex(other => other.Column <= cell.Column);
        if (before >= 0 && cells[before].Column == cell.Column)
        {
            cells[before] = cell;
        }
        else
        {
            cells.Insert(before + 1, cell);
        }
    }

    public void Hide(int row)
    {
        if (row <= limits.Rows)
        {
            hiddenRows.Add(row);
        }
    }

    public void HideColumns(int first, int last)
    {
        for (var column = Math.Max(first, 1); column <= Math.Min(last, Limits.Columns); column++)
        {
            hiddenColumns[column] = true;
        }
    }

    /// <summary>Widens a cell that has been added, and repeats it in the rows that it covers.</summary>
    public void Merge(int row, int column, int lastRow, int lastColumn)
    {
        var first = rows.GetValueOrDefault(row)?.Find(cell => cell.Column == column) ?? default;
        if (first.Text is null)
        {
            return;
        }

        first = first with { Span = Math.Clamp(lastColumn - column + 1, 1, Limits.Columns) };
        for (var covered = row; covered <= Math.Min(lastRow, limits.Rows); covered++)
        {
            Add(first with { Row = covered, Repeated = covered > row });
        }
    }

    public GridSheet Finish(string name, bool hidden = false)
    {
        GridRow[] filled =
        [
            .. rows.Where(row => row.Value.Exists(cell => !cell.Repeated))
                .OrderBy(row => row.Key)
                .Select(row => RowOf(row.Key, row.Value, hiddenRows.Contains(row.Key))),
        ];
        rows.Clear();
        hiddenRows.Clear();
        Array.Clear(hiddenColumns);
        return new(name, filled) { Hidden = hidden };
    }

    private GridRow RowOf(int number, List<GridCell> cells, bool hidden) =>
        new(number, [.. cells.Select(cell => cell with { Hidden = hidden || hiddenColumns[cell.Column] })])
        {
            Hidden = hidden,
        };

    private static void RefuseIf(bool past, GridCell cell, string key, int limit)
    {
        if (past)
        {
            throw Faults.Refusal("", "cell.at", cell.Address, Faults.Texts.Get(key, limit));
        }
    }
}
