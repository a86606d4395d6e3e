using System.Text;
using Calibration.Contracts.Evaluating;
using Calibration.Metrology.Texts;
using ClosedXML.Excel;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Records.Tests;

/// <summary>The cases as sheets, and ways to edit them as a user would.</summary>
internal static class Sheets
{
    public const string Gauge = "jjg59-6mpa-first";
    public const string Transmitter = "jjg882-compound-volts";

    public static Record Case(string name) => RecordFile.Read(Checkout.Case(name));

    public static string Csv(Record record, Language language = Language.Chinese) =>
        Text(RecordFile.Write(record, RecordFormat.Csv, language));

    public static string Text(byte[] bytes) => Encoding.UTF8.GetString(bytes).TrimStart('\uFEFF');

    public static Record Read(string csv) => RecordFile.Read(Encoding.UTF8.GetBytes(csv), "record.csv");

    public static IReadOnlyList<RecordFault> Faults(string csv) =>
        Assert.Throws<RecordException>(() => Read(csv)).Faults;

    /// <summary>The cells of a Chinese form, in which no text has a comma.</summary>
    public static List<List<string>> Grid(string csv) =>
        [.. csv.Split("\r\n").Select(line => line.Split(',').ToList())];

    public static string Join(IEnumerable<IEnumerable<string>> grid, char separator = ',') =>
        string.Join("\r\n", grid.Select(row => string.Join(separator, row)));

    /// <summary>Types into the cell of a field.</summary>
    public static string With(string csv, params (string Field, string Text)[] edits)
    {
        var (opened, grid) = (RecordFile.Open(Encoding.UTF8.GetBytes(csv), "record.csv"), Grid(csv));
        foreach (var (field, text) in edits)
        {
            var cell = opened.Cells[field];
            grid[int.Parse(cell[1..], null) - 1][cell[0] - 'A'] = $"\"{text}\"";
        }

        return Join(grid);
    }

    /// <summary>Edits a record's workbook with the spreadsheet library. The edit finds a cell by its field.</summary>
    public static byte[] Workbook(Record record, Action<Func<string, IXLCell>> edit)
    {
        var bytes = RecordFile.Write(record, RecordFormat.Xlsx);
        var opened = RecordFile.Open(bytes, "record.xlsx");
        using var workbook = new XLWorkbook(new MemoryStream(bytes));
        edit(field => workbook.Worksheet(1).Cell(opened.Cells[field]));
        return Saved(workbook);
    }

    public static byte[] Saved(XLWorkbook workbook)
    {
        using var file = new MemoryStream();
        workbook.SaveAs(file);
        return file.ToArray();
    }
}
