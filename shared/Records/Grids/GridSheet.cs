namespace Calibration.Records.Grids;

/// <summary>The rows of a sheet that are not empty, from the top.</summary>
internal sealed record GridSheet(string Name, IReadOnlyList<GridRow> Rows)
{
    public bool Hidden { get; init; }
}

/// <summary>The cells of a row that are not empty, from the left.</summary>
internal sealed record GridRow(int Number, GridCell[] Cells)
{
    /// <summary>Whether it is hidden, by hand or by a filter.</summary>
    public bool Hidden { get; init; }

    /// <summary>Whether most of its own cells are struck through.</summary>
    public bool Struck =>
        2 * Cells.Count(cell => cell is { Struck: true, Repeated: false }) > Cells.Count(cell => !cell.Repeated);

    public GridCell this[int column]
    {
        get
        {
            var index = Cells.AsSpan().BinarySearch(new ColumnNumber(column));
            return index >= 0 ? Cells[index] : new(Number, column, "");
        }
    }

    /// <summary>The cell of a column, or the merged cell to its left that covers it.</summary>
    public GridCell Covering(int column)
    {
        var index = Array.FindLastIndex(Cells, cell => cell.Column <= column);
        return index >= 0 && column < Cells[index].Column + Cells[index].Span ? Cells[index] : new(Number, column, "");
    }

    private readonly record struct ColumnNumber(int Column) : IComparable<GridCell>
    {
        public int CompareTo(GridCell other) => Column - other.Column;
    }
}
