using System.IO.Compression;
using System.Text;
using Calibration.Contracts.Evaluating;
using Calibration.Records.Grids;

namespace Calibration.Records.Tests;

public sealed class FormatTests
{
    [Theory]
    [InlineData("marks.xlsx", true)]
    [InlineData("marks.ods", true)]
    [InlineData("marks.xls", false)]
    public void A_workbook_reads_alike_in_each_format_that_LibreOffice_saves(string name, bool tellsFonts)
    {
        var sheets = SheetFile.Read(
            File.ReadAllBytes(Checkout.PathOf("tests", "ledgers", "formats", name)),
            name,
            GridLimits.Ledger
        );
        var rows = sheets[0].Rows;

        Assert.Equal([("台账", false), ("旧", true)], sheets.Select(sheet => (sheet.Name, sheet.Hidden)));
        Assert.Equal(["00123", "2026-03-12", "0.5%", "1.6", "0:03:30.000"], rows[1].Cells.Select(cell => cell.Text));
        Assert.Equal((3, "标题"), (rows[0].Cells[0].Span, rows[0].Covering(3).Text));
        Assert.Equal([3], rows.Where(row => row.Hidden).Select(row => row.Number));
        Assert.Equal(["D2"], rows[1].Cells.Where(cell => cell.Hidden).Select(cell => cell.Address));
        Assert.Equal(tellsFonts ? [4] : [], rows.Where(row => row.Struck).Select(row => row.Number));
        Assert.Equal(("甲厂", true), (rows[5][1].Text, rows[5][1].Repeated));
    }

    [Theory]
    [InlineData(
        "<html><style>td{}</style><TABLE><tr><th rowspan=2>甲&amp;乙<th colspan='2'>量程<tr><td>0</td><td><b>1.6</b></table>"
    )]
    [InlineData(
        """
            <?xml version="1.0"?><Workbook><Worksheet ss:Name="A"><Table>
            <Row><Cell ss:MergeDown="1"><Data ss:Type="String">甲&amp;乙</Data></Cell><Cell ss:MergeAcross="1"><Data>量程</Data></Cell></Row>
            <Row><Cell ss:Index="2"><Data ss:Type="Number">0</Data></Cell><Cell><Data>1.6</Data></Cell></Row></Table></Worksheet></Workbook>
            """
    )]
    public void A_page_that_was_exported_as_xls_is_read(string markup) =>
        Assert.Equal(
            ["A1 甲&乙", "B1 量程", "A2 甲&乙", "B2 0", "C2 1.6"],
            SheetFile
                .Read(Encoding.UTF8.GetBytes(markup), "export.xls", 10)[0]
                .Rows.SelectMany(row => row.Cells)
                .Select(cell => $"{cell.Address} {cell.Text}")
        );

    [Theory]
    [InlineData("%PDF-1.7", "a PDF document")]
    [InlineData(@"{\rtf1", "word processor")]
    [InlineData("<html><body>Sign in</body></html>", "web page")]
    [InlineData("zip:word/document.xml", "word processor")]
    [InlineData("zip:xl/workbook.bin", ".xlsb")]
    [InlineData("zip:台账.xlsx", "archive")]
    public void Another_format_is_named(string content, string format)
    {
        using var file = new MemoryStream();
        if (content.Split(':') is ["zip", var part])
        {
            using var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true);
            zip.CreateEntry(part);
        }
        else
        {
            file.Write(Encoding.UTF8.GetBytes(content));
        }

        Assert.Contains(
            format,
            Assert.Throws<RecordException>(() => SheetFile.Read(file.ToArray(), "a.xlsx", 10)).Message
        );
    }

    [Theory]
    [InlineData("marks.xls")]
    [InlineData("marks.ods")]
    public void A_damaged_workbook_is_read_or_refused(string name)
    {
        var (whole, random) = (File.ReadAllBytes(Checkout.PathOf("tests", "ledgers", "formats", name)), new Random(1));
        var outcomes = Enumerable
            .Range(0, 300)
            .Select(_ =>
            {
                var bytes = whole.ToArray();
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
                return Xunit.Record.Exception(() => SheetFile.Read(bytes, name, 100))?.GetType();
            });

        Assert.Equal([typeof(RecordException)], outcomes.OfType<Type>().Distinct());
    }

    [Theory]
    [InlineData(936, "一楼")]
    [InlineData(65001, "Müller ±0.5°C")]
    [InlineData(65001, "кгс")]
    public void A_short_text_is_read_in_its_own_encoding(int codePage, string text)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.UTF8;

        Assert.Equal(text, SheetFile.Read(encoding.GetBytes("a," + text), "a.csv", 10)[0].Rows[0][2].Text);
    }
}
