namespace Calibration.Records.Grids;

/// <summary>How much of a file of sheets is read.</summary>
internal sealed record GridLimits(int Rows, int Bytes, int ExpandedBytes, bool ReadsHiddenSheets)
{
    public static GridLimits Ledger { get; } =
        new(Limits.LedgerRows, Limits.LedgerBytes, Limits.LedgerExpandedBytes, true);

    public int Cells => Limits.CellsPerRow * Rows;

    public static GridLimits Record(int rows) => new(rows, Limits.FileBytes, Limits.ExpandedBytes, false);
}
