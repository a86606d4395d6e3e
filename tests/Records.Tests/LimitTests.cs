using System.IO.Compression;
using System.Text;
using Calibration.Contracts.Evaluating;

namespace Calibration.Records.Tests;

public sealed class LimitTests
{
    private const string SheetPart = "xl/worksheets/sheet1.xml";

    [Theory]
    [InlineData("big.json")]
    [InlineData("big.csv")]
    [InlineData("big.xlsx")]
    public void A_file_past_the_size_is_refused(string name) =>
        Assert.Contains("10 MB", Refusal(new byte[Limits.FileBytes + 1], name));

    [Fact]
    public void The_last_row_is_read_and_the_next_refused()
    {
        var csv = Sheets.Csv(Sheets.Case(Sheets.Gauge)).TrimEnd('\r', '\n', ',');
        var padded = new string('\n', Limits.RecordRows - Sheets.Grid(csv).Count) + csv;

        Assert.Equal(Sheets.Case(Sheets.Gauge), Sheets.Read(padded));
        Assert.Contains("20000 rows", Sheets.Faults("\n" + padded)[0].Cause.English);
    }

    [Fact]
    public void Too_many_columns_or_cells_or_too_long_a_text_is_refused_at_its_cell()
    {
        Assert.StartsWith("cell IW1: ", Sheets.Faults(new string(',', Limits.Columns) + "x")[0].Cause.English);
        Assert.Contains(
            "400000",
            Sheets
                .Faults(string.Join('\n', Enumerable.Repeat(string.Join(',', Enumerable.Repeat(1, 200)), 2001)))[0]
                .Cause.English
        );
        Assert.Contains("32767", Sheets.Faults(new string('x', Limits.TextLength + 1))[0].Cause.English);
    }

    [Fact]
    public void A_zip_that_expands_past_the_limit_is_refused() =>
        Assert.Contains("64 MB", Refusal(WithSheet(new string(' ', Limits.ExpandedBytes)), "bomb.xlsx"));

    [Theory]
    [InlineData("<!DOCTYPE a [<!ENTITY b 'c'>]><worksheet>&b;</worksheet>", "damaged")]
    [InlineData("<worksheet><sheetData><row><c r='A1048576'><v>1</v></c></row></sheetData></worksheet>", "20000 rows")]
    [InlineData("<worksheet><sheetData><row><c t='s'><v>99999</v></c></row></sheetData></worksheet>", "damaged")]
    [InlineData("<worksheet><sheetData>", "damaged")]
    public void A_damaged_sheet_is_refused(string xml, string cause) =>
        Assert.Contains(cause, Refusal(WithSheet(xml), "record.xlsx"));

    [Fact]
    public void Deep_nesting_is_refused()
    {
        Assert.Contains("32 levels", Refusal(WithSheet(string.Concat(Enumerable.Repeat("<a>", 100_000))), "deep.xlsx"));
        Assert.Contains(
            "32 levels",
            Refusal(Encoding.UTF8.GetBytes("{\"x\":" + new string('[', 100_000)), "deep.json")
        );
    }

    [Fact]
    public void An_old_workbook_is_refused_with_the_remedy() =>
        Assert.Contains("save it as .xlsx", Refusal([0xD0, 0xCF, 0x11, 0xE0, 0xA1], "台账.xls"));

    /// <summary>A good workbook, with other XML for its sheet.</summary>
    internal static byte[] WithSheet(string xml, byte[]? workbook = null)
    {
        using var file = new MemoryStream();
        file.Write(workbook ?? RecordFile.Template(new() { Procedure = "red-oil" }, RecordFormat.Xlsx));
        using (var zip = new ZipArchive(file, ZipArchiveMode.Update, leaveOpen: true))
        {
            zip.GetEntry(SheetPart)!.Delete();
            using var part = new StreamWriter(
                zip.CreateEntry(SheetPart, CompressionLevel.Fastest).Open(),
                Encoding.UTF8
            );
            part.Write(xml);
        }

        return file.ToArray();
    }

    internal static string SheetOf(byte[] workbook)
    {
        using var zip = new ZipArchive(new MemoryStream(workbook));
        using var part = new StreamReader(zip.GetEntry(SheetPart)!.Open());
        return part.ReadToEnd();
    }

    private static string Refusal(byte[] bytes, string name) =>
        Assert.Throws<RecordException>(() => RecordFile.Read(bytes, name)).Message;
}
