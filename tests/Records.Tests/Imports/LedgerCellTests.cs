using System.Text;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records.Imports;
using ClosedXML.Excel;
using static Calibration.Records.Tests.Imports.LedgerFiles;

namespace Calibration.Records.Tests.Imports;

public sealed class LedgerCellTests
{
    [Theory]
    [InlineData("量程", "0~600kPa(a)", "Range=(0~600)kPa [量程: 0~600kPa(a)]")]
    [InlineData("量程", "0-100 psig", "Range=(0~100)psi")]
    [InlineData("量程", "0~1.6MPaG", "Range=(0~1.6)MPa")]
    [InlineData("量程", "1.6MPa", "Range=(0~1.6)MPa")]
    [InlineData("量程", "-0.1MPa", "Range=(-0.1~0)MPa")]
    [InlineData("量程", "0~-0.1MPa", "Range=(-0.1~0)MPa")]
    [InlineData("量程", "-0.1-0.5mpa", "Range=(-0.1~0.5)MPa")]
    [InlineData("量程", "-0.1-0MPa", "Range=(-0.1~0)MPa")]
    [InlineData("量程", "0——2.5Mpa", "Range=(0~2.5)MPa")]
    [InlineData("量程", "0--0.1MPa", "[量程: 0--0.1MPa]")]
    [InlineData("量程", "±500Pa", "Range=(-500~500)Pa")]
    [InlineData("量程", "0~16kg", "Range=(0~16)kgf/cm2")]
    [InlineData("量程", "0~500mmH₂O", "Range=(0~500)mmH2O")]
    [InlineData("量程", "(-20～100)℃", "Range=(-20~100)℃")]
    [InlineData("量程", "0-50m³/h", "Range=(0~50)m³/h")]
    [InlineData("量程", "0-1.6MPa/4-20mA", "Range=(0~1.6)MPa Output=(4~20)mA")]
    [InlineData("量程", "0~6MPa/0~10MPa", "[量程: 0~6MPa/0~10MPa]")]
    [InlineData("量程", "0~1.6", "[量程: 0~1.6]")]
    [InlineData("输出信号", "DC4-20mA+HART", "Output=(4~20)mA [输出信号: DC4-20mA+HART]")]
    [InlineData("输出(V)", "1~5", "Output=(1~5)V")]
    [InlineData("精度", "±0.075%", "AccuracyClass=0.075")]
    [InlineData("精度", "±0.02%RD", "MpeOfReading=0.02")]
    [InlineData("精度", "二等", "[精度: 二等]")]
    [InlineData("精度", "±1", "[精度: ±1]")]
    [InlineData("有效面积(in2)", "0.5", "[有效面积(in2): 0.5]")]
    [InlineData("有效面积(mm²)", "50.02", "Area=0.5002")]
    [InlineData("周期", "半年/次", "Interval=6")]
    [InlineData("周期", "2次/年", "Interval=6")]
    [InlineData("周期", "两年一次", "Interval=24")]
    [InlineData("周期", "十二个月", "Interval=12")]
    [InlineData("周期", "每年", "Interval=12")]
    [InlineData("周期", "Annually", "Interval=12")]
    [InlineData("周期", "every 6 months", "Interval=6")]
    [InlineData("周期", "1 Yr", "Interval=12")]
    [InlineData("周期（天）", "180", "Interval=6")]
    [InlineData("周期（年）", "0.5", "Interval=6")]
    [InlineData("周期", "1", "[周期: 1]")]
    [InlineData("周期", "一次性", "[周期: 一次性]")]
    [InlineData("检定日期", "26.3.12", "Date=2026-03-12")]
    [InlineData("检定日期", "26年3月12日", "Date=2026-03-12")]
    [InlineData("检定日期", "12-Mar-26", "Date=2026-03-12")]
    [InlineData("检定日期", "3/25/26 9:00 AM", "Date=2026-03-25")]
    [InlineData("检定日期", "4/7/2026", "[检定日期: 4/7/2026]")]
    [InlineData("检定日期", "2026.2.30", "[检定日期: 2026.2.30]")]
    [InlineData("检定日期", "2026.12.21", "[检定日期: 2026.12.21]")]
    [InlineData("Cal date (dd/mm/yyyy)", "4/7/2026", "Date=2026-07-04")]
    [InlineData("有效期", "2026.3.12-2027.3.11", "Date=2026-03-12 ValidUntil=2027-03-11")]
    [InlineData("有效期", "2027年3月", "[有效期: 2027年3月]")]
    [InlineData("有效期", "长期", "[有效期: 长期]")]
    [InlineData("有效期", "#VALUE!", "")]
    [InlineData("结论", "符合1.6级", "Verdict=Pass")]
    [InlineData("结论", "不符合1.6级", "Verdict=Fail")]
    [InlineData("状态", "待检", "[状态: 待检]")]
    public void A_cell_is_understood_or_its_text_is_kept(string heading, string text, string values)
    {
        var file = Read($"名称,出厂编号,{heading}\n压力表,A,{text}");

        Assert.Equal($"Name=压力表 Serial=A {values}".Trim(), file.Summary());
        Assert.True(
            values is not ("" or ['[', ..])
                || file.Devices[0].Row.Warnings is [{ Cell: "C2" } warning] && warning.Field == heading
        );
    }

    [Theory]
    [InlineData("4/7/2026,\nB,3/25/2026,", "2026-04-07")]
    [InlineData("4/7/2026,\nB,25/3/2026,", "2026-07-04")]
    [InlineData("4/7/2026,\nB,,25/3/2027", "2026-07-04")]
    [InlineData("4/7/2026,\nB,25/3/2026,\nC,3/25/2026,", null)]
    public void A_column_settles_its_own_order_of_day_and_month(string rows, string? day) =>
        Assert.Equal(day, Read("Serial,Cal date,Due\nA," + rows).Devices[0].Value.VerifiedOn?.ToString("O", null));

    [Theory]
    [InlineData("A,1,2026-03-12,2027-03-11\nB,2,2026-03-12,", "2028-03-11")]
    [InlineData("A,365,,\nB,30,2026-03-12,", "2026-04-10")]
    [InlineData("A,12,,\nB,3,2026-03-12,", "2026-06-11")]
    [InlineData("A,1,,\nB,2,2026-03-12,", null)]
    public void A_column_settles_the_unit_of_its_intervals(string rows, string? lastDay) =>
        Assert.Equal(
            lastDay,
            Read("Serial,Interval,Cal date,Due\n" + rows).Devices[1].Value.ComputedValidity?.ToString("O", null)
        );

    [Theory]
    [InlineData("无", "says \"无\"")]
    [InlineData("看不清", "says \"看不清\"")]
    [InlineData("1.2E+11", "says \"1.2E+11\"")]
    [InlineData("", "is blank")]
    public void A_row_without_a_number_is_refused_in_the_files_own_words(string serial, string cause)
    {
        var fault = Assert.Single(Read($"名称,S/N,型号\n表,{serial},Y-100").Devices[0].Row.Faults);

        Assert.Equal(("B2", "S/N"), (fault.Cell, fault.Field));
        Assert.StartsWith(cause, fault.Message);
    }

    [Fact]
    public void A_western_code_page_is_read_with_a_warning()
    {
        var file = Read("gages.csv", Encoding.Latin1.GetBytes("Serial,Range,Accuracy\nA1,0-100°C,±0.25%\n"));

        Assert.Equal("Name=Gage Serial=A1 Range=(0~100)℃ AccuracyClass=0.25", file.Summary());
        Assert.Contains("1252", Assert.Single(file.Report.Warnings).Message);
    }

    [Fact]
    public void A_standard_has_its_error_and_its_piston()
    {
        var standards = Example("standards.csv", LedgerKind.Standards).Devices.Select(row => row.Value.Device).ToList();

        Assert.Equal(
            new PistonConstants
            {
                A0Cm2 = 0.5002134,
                LambdaPerMpa = 7.4e-7,
                ExpansionPerC = 9e-6,
            },
            standards[0].Piston
        );
        Assert.Equal(new Mpe { PercentOfSpan = 0.02 }, standards[2].Mpe);
        Assert.Equal(new Mpe { Absolute = 0.0005 }, standards[3].Mpe);
        Assert.Equal(new Mpe { PercentOfReading = 0.005, PercentOfSpan = 0.002 }, standards[4].Mpe);
    }

    [Theory]
    [InlineData(RecordFormat.Xlsx, Language.Chinese)]
    [InlineData(RecordFormat.Xlsx, Language.English)]
    [InlineData(RecordFormat.Csv, Language.Chinese)]
    [InlineData(RecordFormat.Csv, Language.English)]
    public void An_export_reads_back(RecordFormat format, Language language)
    {
        List<DeviceRow> devices =
        [
            .. Example("instruments.csv", LedgerKind.Instruments).Devices.Select(row => row.Value),
            .. Example("standards.csv", LedgerKind.Standards).Devices.Select(row => row.Value),
            new(
                new()
                {
                    Name = "Total",
                    Serial = "-1",
                    Primary = true,
                }
            )
            {
                Procedure = "red-oil",
                Verdict = Verdict.Calibrated,
                Output = new() { Unit = "digital" },
                AreaAtLimit = 1.25,
                IntervalMonths = 3,
                Remarks = "=1+1",
            },
        ];
        List<CustomerRow> customers =
        [
            .. Example("customers.csv", LedgerKind.Customers).Customers.Select(row => row.Value),
            new("@home", Phone: "+86 10 0000"),
        ];

        Assert.Equal(
            devices,
            Read($"a.{format}", RegisterFiles.Write(LedgerKind.Standards, devices, format, language))
                .Devices.Select(row => row.Value)
        );
        Assert.Equal(
            customers,
            Read($"a.{format}", RegisterFiles.Write(customers, format, language), LedgerKind.Customers)
                .Customers.Select(row => row.Value)
        );
        Assert.Equal(
            new("示例仪表有限公司", "K001", "示例市示例路1号", "设备科", "010-00000001", "equipment@example.com"),
            customers[0]
        );
        Assert.True(
            Read($"a.{format}", RegisterFiles.Write(LedgerKind.Instruments, [], format, language)).Report.Tables
                is [{ Read: true, Rows: 0 }]
        );
    }

    [Theory]
    [InlineData("=1+1")]
    [InlineData("+1")]
    [InlineData("-1+1")]
    [InlineData("@SUM(A1)")]
    [InlineData("\t=1")]
    public void Exported_text_stays_text_and_a_negative_number_a_number(string text)
    {
        byte[] Export(RecordFormat format) =>
            TableExport.Write(
                new("List", "表"),
                [new("A", "甲"), new("B", "乙")],
                [
                    [text, -95.5],
                ],
                format,
                Language.English
            );
        using var workbook = new XLWorkbook(new MemoryStream(Export(RecordFormat.Xlsx)));
        var sheet = workbook.Worksheet(1);

        Assert.False(sheet.Cell("A2").HasFormula);
        Assert.Equal((text, -95.5), (sheet.Cell("A2").GetText(), sheet.Cell("B2").GetDouble()));
        Assert.Equal($"A,B\r\n'{text},-95.5\r\n", Sheets.Text(Export(RecordFormat.Csv)).Replace("\"", ""));
    }

    [Fact]
    public void Ledgers_with_their_cells_shuffled_are_read_or_refused()
    {
        var random = new Random(1);
        var files = Directory
            .GetFiles(Checkout.PathOf("tests", "ledgers"), "*.csv")
            .Append(Checkout.PathOf("examples", "ledgers", "standards.csv"))
            .Order()
            .Select(File.ReadAllText)
            .ToList();
        string[] pieces =
        [
            .. files.SelectMany(text => text.Split(',', '\n')),
            "",
            "\n",
            ",,",
            "'",
            "\"",
            "'\u200B",
            "\u200E",
            "0",
            "9999-12-31",
            "1e308",
            "同上",
            "合计",
            "\u0001",
        ];
        var failures = Enumerable
            .Range(0, 1500)
            .Select(run =>
            {
                var cells = files[run % files.Count]
                    .Split(',')
                    .Select(cell =>
                        random.Next(6) == 0 ? pieces[^(1 + random.Next(run % 2 == 0 ? 14 : pieces.Length))] : cell
                    );
                return Xunit.Record.Exception(() => Read(string.Join(',', cells), (LedgerKind)(1 + run % 3)));
            });

        Assert.DoesNotContain(failures, failure => failure is not (null or RecordException));
    }

    private static ImportFile Example(string name, LedgerKind kind) =>
        Read(name, File.ReadAllBytes(Checkout.PathOf("examples", "ledgers", name)), kind);
}
