using System.Globalization;
using System.Text;
using Calibration.Contracts.Evaluating;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Calibration.Records.Workbooks;

/// <summary>Reads an .xls or WPS .et workbook. The library tells neither fonts nor error values: a cell with an error reads as empty.</summary>
internal sealed class XlsReader(IExcelDataReader workbook, SheetBuilder builder)
{
    private readonly Dictionary<int, CellFormat> formats = [];

    static XlsReader() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static List<GridSheet> Read(byte[] bytes, SheetBuilder builder)
    {
        try
        {
            using var workbook = ExcelReaderFactory.CreateReader(
                new MemoryStream(bytes),
                new() { FallbackEncoding = Encoding.GetEncoding(936) }
            );
            return new XlsReader(workbook, builder).ReadSheets();
        }
        catch (InvalidPasswordException)
        {
            throw Faults.Refusal("", "file.password");
        }
        catch (Exception error) when (error is not RecordException)
        {
            // On a damaged file the library throws whatever its arrays and streams do.
            if (bytes.AsSpan().IndexOf(Encoding.Unicode.GetBytes("WordDocument")) >= 0)
            {
                throw FileFormats.Refusal("document");
            }

            throw Faults.Refusal("", "file.oldWorkbook");
        }
    }

    private List<GridSheet> ReadSheets()
    {
        var sheets = new List<GridSheet>();
        do
        {
            var hidden = workbook.VisibleState is not (null or "visible");
            if (!hidden || builder.GridLimits.ReadsHiddenSheets)
            {
                ReadCells();
                sheets.Add(builder.Finish(workbook.Name ?? "", hidden));
            }
        } while (sheets.Count < Limits.ZipEntries && workbook.NextResult());

        return sheets;
    }

    private void ReadCells()
    {
        for (var row = 1; workbook.Read(); row++)
        {
            if (workbook.RowHeight == 0)
            {
                builder.Hide(row);
            }

            for (var index = 0; index < workbook.FieldCount; index++)
            {
                builder.Add(ToCell(row, index));
            }
        }

        foreach (
            var index in Enumerable.Range(0, workbook.FieldCount).Where(index => workbook.GetColumnWidth(index) == 0)
        )
        {
            builder.HideColumns(index + 1, index + 1);
        }

        foreach (var merged in workbook.MergeCells ?? [])
        {
            builder.Merge(merged.FromRow + 1, merged.FromColumn + 1, merged.ToRow + 1, merged.ToColumn + 1);
        }
    }

    private GridCell ToCell(int row, int index) =>
        workbook.GetValue(index) switch
        {
            null => new(row, index + 1, ""),
            string text => GridCell.Stored(row, index + 1, text),
            bool flag => new(row, index + 1, flag ? "TRUE" : "FALSE"),
            var number => FormatOf(index).Show(row, index + 1, SerialOf(number), from1904: false),
        };

    private CellFormat FormatOf(int index)
    {
        var id = workbook.GetNumberFormatIndex(index);
        return formats[id] = formats.GetValueOrDefault(id) ?? CellFormat.Of(id, workbook.GetNumberFormatString(index));
    }

    // The library moves what lies before March 1900, and so every time of day, one day on.
    private static double SerialOf(object value) =>
        value switch
        {
            DateTime time when time.ToOADate() < 61 => time.ToOADate() - 1,
            DateTime date => date.ToOADate(),
            TimeSpan span => span.TotalDays,
            _ => Convert.ToDouble(value, CultureInfo.InvariantCulture),
        };
}
