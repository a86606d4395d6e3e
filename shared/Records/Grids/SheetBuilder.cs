using Calibration.Records.Files;

namespace Calibration.Records.Grids;

/// <summary>Gathers the sheets of one file, one after another, and stops as soon as it is past a limit.</summary>
internal sealed class SheetBuilder(int maximumRows)
{
    private readonly Dictionary<(int Row, int Column), Cell> cells = [];
    private long count;
    private long characters;

    public int MaximumCells => Limits.CellsPerRow * maximumRows;

    public void Add(Cell cell)
    {
        if (cell.Text.Length == 0)
        {
            return;
        }

        characters += cell.Text.Length;
        var (key, limit) =
            cell.Row > maximumRows ? ("file.rows", maximumRows)
            : cell.Column > Limits.Columns ? ("file.columns", Limits.Columns)
            : cell.Text.Length > Limits.TextLength ? ("file.text", Limits.TextLength)
            : ++count > MaximumCells ? ("file.cells", MaximumCells)
            : characters > Limits.ExpandedBytes ? ("file.expanded", Limits.ExpandedBytes >> 20)
            : ("", 0);
        if (key.Length > 0)
        {
            throw Faults.Refusal("", "cell.at", cell.Address, Faults.Texts.Get(key, limit));
        }

        cells[(cell.Row, cell.Column)] = cell;
    }

    /// <summary>Repeats a merged cell in the rows that it covers.</summary>
    public void Merge(int row, int column, int lastRow)
    {
        if (cells.TryGetValue((row, column), out var first))
        {
            for (var below = row + 1; below <= Math.Min(lastRow, maximumRows); below++)
            {
                Add(first with { Row = below, Repeated = true });
            }
        }
    }

    public Sheet Finish(string name)
    {
        Row[] rows =
        [
            .. cells
                .Values.GroupBy(cell => cell.Row)
                .Where(row => row.Any(cell => !cell.Repeated))
                .OrderBy(row => row.Key)
                .Select(row => new Row(row.Key, [.. row.OrderBy(cell => cell.Column)])),
        ];
        cells.Clear();
        return new(name, rows);
    }
}
