namespace Calibration.Records;

/// <summary>How much a file may hold. Past any of these it is refused before the rest is read.</summary>
public static class Limits
{
    /// <summary>The size of a file, in bytes.</summary>
    public const int FileBytes = 10 * 1024 * 1024;

    /// <summary>The size of a workbook's parts once unzipped, in bytes.</summary>
    public const int ExpandedBytes = 64 * 1024 * 1024;

    /// <summary>The size of a ledger's file, which must fit in one request.</summary>
    public const int LedgerBytes = 15 * 1024 * 1024;

    /// <summary>The size of a ledger's workbook once unzipped.</summary>
    public const int LedgerExpandedBytes = 160 * 1024 * 1024;

    /// <summary>The parts in a workbook's zip.</summary>
    public const int ZipEntries = 1000;

    /// <summary>The rows of a record's sheet, and the elements of a list in JSON.</summary>
    public const int RecordRows = 20_000;

    /// <summary>The rows of a ledger.</summary>
    public const int LedgerRows = 100_000;

    /// <summary>The columns of a sheet.</summary>
    public const int Columns = 256;

    /// <summary>The filled cells of a file, for each row that it may have.</summary>
    public const int CellsPerRow = 20;

    /// <summary>The numbers, texts and objects of a record in JSON: as many as its sheet may have cells.</summary>
    public const int RecordValues = RecordRows * CellsPerRow;

    /// <summary>The characters of one cell or JSON string: the most that Excel keeps.</summary>
    public const int TextLength = 32_767;

    /// <summary>The levels of JSON or XML inside one another.</summary>
    public const int Nesting = 32;

    /// <summary>The faults that are listed for one record file.</summary>
    public const int Faults = 200;
}
