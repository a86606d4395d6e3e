using Calibration.Records.Files;
using Calibration.Records.Workbooks;

namespace Calibration.Records.Grids;

/// <summary>Sheets from a file and to one. Content tells a workbook from text, since people rename files.</summary>
internal static class SheetFile
{
    public static bool IsWorkbook(ReadOnlySpan<byte> bytes) =>
        bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static IReadOnlyList<Sheet> Read(ReadOnlySpan<byte> bytes, string fileName, int maximumRows)
    {
        IReadOnlyList<Sheet> sheets = bytes switch
        {
            { Length: > Limits.FileBytes } => throw Faults.Refusal("", "file.size", Limits.FileBytes >> 20),
            [] => [],
            [0xD0, 0xCF, 0x11, 0xE0, ..] => throw Faults.Refusal("", "file.oldWorkbook"),
            _ when IsWorkbook(bytes) => WorkbookReader.Read(bytes.ToArray(), maximumRows),
            _ when fileName.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase) => throw Faults.Refusal(
                "",
                "file.workbook"
            ),
            _ => [CsvReader.Read(TextEncoding.Decode(bytes), null, maximumRows)],
        };
        return sheets.Any(sheet => sheet.Rows.Count > 0) ? sheets : throw Faults.Refusal("", "file.empty");
    }

    public static byte[] Write(Page page, RecordFormat format) =>
        format switch
        {
            RecordFormat.Xlsx => WorkbookWriter.Write(page),
            RecordFormat.Csv => CsvWriter.Write(page),
            _ => throw Faults.Refusal("", "file.sheetExtension"),
        };
}
