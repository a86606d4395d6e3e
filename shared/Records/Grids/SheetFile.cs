using Calibration.Records.Files;
using Calibration.Records.Workbooks;

namespace Calibration.Records.Grids;

/// <summary>Sheets from a file and to one. Content tells the format, since people rename files.</summary>
internal static class SheetFile
{
    /// <summary>Whether a file is a workbook, or of another format that is no text.</summary>
    public static bool IsWorkbook(ReadOnlySpan<byte> bytes) =>
        FileFormats.IsZip(bytes) || FileFormats.IsCompound(bytes) || FileFormats.Foreign(bytes) is not null;

    /// <summary>The visible sheets of a record's file.</summary>
    public static IReadOnlyList<GridSheet> Read(ReadOnlySpan<byte> bytes, string fileName, int maximumRows) =>
        Read(bytes, fileName, GridLimits.Record(maximumRows));

    public static IReadOnlyList<GridSheet> Read(ReadOnlySpan<byte> bytes, string fileName, GridLimits limits)
    {
        if (bytes.Length > limits.Bytes)
        {
            throw Faults.Refusal("", "file.size", limits.Bytes >> 20);
        }

        var sheets = ReadSheets(bytes, fileName, new(limits));
        if (sheets.TrueForAll(sheet => sheet.Rows.Count == 0))
        {
            throw Faults.Refusal("", "file.empty");
        }

        return sheets;
    }

    public static byte[] Write(Page page, RecordFormat format) =>
        format switch
        {
            RecordFormat.Xlsx => WorkbookWriter.Write(page),
            RecordFormat.Csv => CsvWriter.Write(page),
            _ => throw Faults.Refusal("", "file.sheetExtension"),
        };

    private static List<GridSheet> ReadSheets(ReadOnlySpan<byte> bytes, string fileName, SheetBuilder builder)
    {
        if (bytes.IsEmpty)
        {
            return [];
        }

        if (FileFormats.IsZip(bytes))
        {
            return Package.Read(bytes.ToArray(), builder);
        }

        if (FileFormats.IsCompound(bytes))
        {
            return XlsReader.Read(bytes.ToArray(), builder);
        }

        if (FileFormats.Foreign(bytes) is { } format)
        {
            throw FileFormats.Refusal(format);
        }

        if (MarkupReader.IsMarkup(bytes))
        {
            return MarkupReader.Read(TextEncoding.Decode(bytes), builder);
        }

        if (fileName.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase))
        {
            throw Faults.Refusal("", "file.workbook");
        }

        return [CsvReader.Read(TextEncoding.Decode(bytes), null, builder)];
    }
}
