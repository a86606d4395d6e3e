using System.Text;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using ClosedXML.Excel;

namespace Calibration.Records.Tests;

public sealed class LedgerTests
{
    [Fact]
    public void Instruments_are_read_by_the_headings_of_a_lab()
    {
        var ledger = Ledgers.ReadInstruments("instruments.csv", Example("instruments.csv"));

        Assert.Equal(["序号", "责任人"], ledger.IgnoredHeadings);
        Assert.Equal([4, 5, 6, 7, 8, 9], ledger.Rows.Select(row => row.Number));
        Assert.All(ledger.Rows, row => Assert.Empty(row.Faults));
        var device = new Device
        {
            Name = "活塞式压力计",
            Serial = "00123",
            Model = "YS-6",
            Manufacturer = "示例仪器厂",
            AccuracyClass = 0.02,
            Range = new()
            {
                Lower = 0.1,
                Upper = 6,
                Unit = "MPa",
            },
            Certificate = "力压2026-0101",
            ValidUntil = "2028-03-11",
        };
        var expected = new DeviceRow(device)
        {
            AssetNumber = "JL-001",
            Customer = "示例仪表有限公司",
            Location = "计量室",
            Mandatory = true,
            IntervalMonths = 24,
            VerifiedOn = new(2026, 3, 12),
            Status = LedgerStatus.InService,
        };
        Assert.Equal(expected, ledger.Rows[0].Value);
    }

    [Fact]
    public void A_standard_has_its_error_and_its_piston()
    {
        var standards = Ledgers
            .ReadStandards("standards.csv", Example("standards.csv"))
            .Rows.Select(row => row.Value!.Device)
            .ToList();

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

    [Fact]
    public void Every_bad_cell_of_every_row_is_reported_and_the_good_rows_are_read()
    {
        var rows = Read(
            "Name,S/N,Range,Class,Interval,Due date,MPE\ngauge,,0~6mpa,high,1,1/2/2027,0.02%\ngauge,7,0~6MPa,0.05,1 year,2027-02-01,\ngauge,1.2E+11,,,,,"
        ).Rows;

        Assert.Equal(["B2", "C2", "D2", "E2", "F2", "G2"], rows[0].Faults.Select(fault => fault.Cell).Order());
        Assert.Null(rows[0].Value);
        Assert.Equal(12, rows[1].Value?.IntervalMonths);
        Assert.Equal(("B4", "S/N"), (Assert.Single(rows[2].Faults).Cell, rows[2].Faults[0].Heading));
    }

    [Theory]
    [InlineData("名称,编号,下限,上限,单位\n表,1,-100,250,kPa")]
    [InlineData("名称,编号,量程(kPa)\n表,1,-100~250")]
    [InlineData("名称,编号,测量范围/kPa,\n,,下限,上限\n表,1,-100,250")]
    [InlineData("名称;编号;下限;上限\n;;kPa;kPa\n表;1;-100,0;250")]
    [InlineData("编号,\"器具名称\nName\",出厂编号,量程\n9,表,1,-0.1MPa~250kPa")]
    public void A_range_may_be_spread_over_columns_and_headings(string csv) =>
        Assert.Equal(
            new Device
            {
                Name = "表",
                Serial = "1",
                Range = new()
                {
                    Lower = -100,
                    Upper = 250,
                    Unit = "kPa",
                },
            },
            Assert.Single(Read(csv).Rows).Value?.Device
        );

    [Fact]
    public void A_heading_with_two_meanings_takes_the_one_that_fits() =>
        Assert.Equal(
            new DeviceRow(new() { Name = "表", Serial = "1" }) { AssetNumber = "JL-9", Customer = "甲厂" },
            Assert.Single(Read("单位,设备编号,名称,出厂编号\n甲厂,JL-9,表,1\n合计,,,1").Rows).Value
        );

    [Theory]
    [InlineData("名称,型号\n表,A", "no column is headed \"Serial number\"")]
    [InlineData("名称,编号,量程,量程\n表,1,,", "cell D1: a second column")]
    public void A_missing_or_repeated_heading_refuses_the_file(string csv, string cause) =>
        Assert.Contains(cause, Assert.Throws<RecordException>(() => Read(csv)).Message);

    [Fact]
    public void Every_sheet_with_the_headings_is_read_and_a_merged_owner_counts_in_each_row()
    {
        using var workbook = new XLWorkbook();
        workbook.AddWorksheet("说明").Cell("A1").Value = "本台账每季度更新";
        foreach (var sheet in new[] { workbook.AddWorksheet("一车间"), workbook.AddWorksheet("二车间") })
        {
            sheet
                .Cell("A1")
                .InsertData(new[] { ["使用单位", "名称", "编号"], ["甲厂", "表", "1"], new[] { "", "表", "2" } });
            sheet.Range("A2:A3").Merge();
        }

        var rows = Ledgers.ReadInstruments("台账.xlsx", Sheets.Saved(workbook)).Rows;

        Assert.Equal(
            [("一车间", 2), ("一车间", 3), ("二车间", 2), ("二车间", 3)],
            rows.Select(row => (row.Sheet, row.Number))
        );
        Assert.All(rows, row => Assert.Equal("甲厂", row.Value?.Customer));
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
            .. new[] { "instruments.csv", "standards.csv" }
                .SelectMany(name => Ledgers.ReadStandards(name, Example(name)).Rows)
                .Select(row => row.Value!),
        ];
        devices.Add(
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
                Passed = false,
                ApMaxCm2 = 1.25,
                IntervalMonths = 3,
                Remarks = "=1+1",
            }
        );
        List<CustomerRow> customers =
        [
            .. Ledgers.ReadCustomers("customers.csv", Example("customers.csv")).Rows.Select(row => row.Value!),
            new("@home", Phone: "+86 10 0000"),
        ];

        Assert.Equal(
            devices,
            Ledgers
                .ReadStandards($"a.{format}", Ledgers.WriteStandards(devices, format, language))
                .Rows.Select(row => row.Value)
        );
        Assert.Equal(
            customers,
            Ledgers
                .ReadCustomers($"a.{format}", Ledgers.WriteCustomers(customers, format, language))
                .Rows.Select(row => row.Value)
        );
        Assert.Equal(
            new CustomerRow(
                "示例仪表有限公司",
                "K001",
                "示例市示例路1号",
                "设备科",
                "010-00000001",
                "equipment@example.com"
            ),
            customers[0]
        );
        Assert.Empty(Ledgers.ReadInstruments($"a.{format}", Ledgers.WriteInstruments([], format, language)).Rows);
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

    private static byte[] Example(string name) => File.ReadAllBytes(Checkout.PathOf("examples", "ledgers", name));

    private static LedgerFile<DeviceRow> Read(string csv) =>
        Ledgers.ReadInstruments("ledger.csv", Encoding.UTF8.GetBytes(csv));
}
