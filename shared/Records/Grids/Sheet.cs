namespace Calibration.Records.Grids;

/// <summary>The rows of a sheet that are not empty, from the top.</summary>
internal sealed record Sheet(string Name, IReadOnlyList<Row> Rows);

/// <summary>The cells of a row that are not empty, from the left.</summary>
internal sealed record Row(int Number, Cell[] Cells)
{
    private static readonly Comparer<Cell> ByColumn = Comparer<Cell>.Create((one, other) => one.Column - other.Column);

    public Cell this[int column] =>
        Array.BinarySearch(Cells, new(Number, column, ""), ByColumn) is >= 0 and var index
            ? Cells[index]
            : new(Number, column, "");
}
