using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using ClosedXML.Excel;
using static Calibration.Records.Tests.Imports.LedgerFiles;
using Meaning = Calibration.Contracts.V1.ImportColumn.Types.Meaning;

namespace Calibration.Records.Tests.Imports;

/// <summary>Where the tables are, and what their columns hold. All the ledgers are made up.</summary>
public sealed class LayoutTests
{
    [Theory]
    [InlineData(
        Meaning.Name,
        "压力表",
        "计量器具名称|量具名称|仪器设备名称|主标准器名称|器 具 名 称|*名称|名称/Name|Instrument Name|Description|Gage Type|设备类别"
    )]
    [InlineData(
        Meaning.AssetNumber,
        "JL-9",
        "管理编号|计量编号|固定资产编号|仪表位号|设备编号|自编号|企业编码|Gage ID|Asset #|Tag No.|Equipment ID|Control Number"
    )]
    [InlineData(
        Meaning.Date,
        "2026-03-12",
        "检测日期|校验时间|上次检验日期|检定/校准日期|检定(校准)日期|最近一次检定日期|Cal Date|Date of last calibration|Last Cal.|Calibrated on|Latest test date"
    )]
    [InlineData(
        Meaning.ValidUntil,
        "2026-03-12",
        "证书有效日期|有效期止|到期时间|下次校验日期|下次送检时间|检定有效期|失效日期|Cal Due|Next Cal|Next Calibration Date|Recal Date|Expiry|Valid upto|Due (dd/mm/yyyy)"
    )]
    [InlineData(
        Meaning.Interval,
        "12",
        "检验周期|检定周期（月）|校准间隔/月|确认间隔|周期月|Frequency|Cal Freq.|Calibration interval (months)"
    )]
    [InlineData(
        Meaning.AccuracyClass,
        "1.6",
        "仪表精度|准确度等级|精度(级)|等级|Accuracy|不确定度/准确度等级/最大允许误差"
    )]
    [InlineData(
        Meaning.Certificate,
        "Z-1",
        "仪表检定证书编号|校准报告号|合格证号|Cert #|Calibration Certificate No.|Report number"
    )]
    [InlineData(
        Meaning.Issuer,
        "某所",
        "检验单位|校准机构|检定/校准单位|溯源机构|Calibrated by|Cal Vendor|Calibration Lab"
    )]
    [InlineData(Meaning.Customer, "甲厂", "使用单位|送校单位|委托方|使用部门|单位|Owner|Department")]
    [InlineData(Meaning.Manufacturer, "乙厂", "生产厂家|制造单位|厂家名称|品牌|Mfr.|Make")]
    [InlineData(Meaning.Range, "0-1.6MPa", "量程|仪表量程|测量范围|规格|Range|Calibrated range|参数")]
    [InlineData(
        Meaning.Unused,
        "2020-01-02",
        "出厂日期|购置时间|启用日期|下次期间核查日期|Purchase date|Date installed|某日"
    )]
    public void A_heading_is_known_however_it_is_worded(Meaning meaning, string value, string headings) =>
        Assert.All(headings.Split('|'), heading =>
            Assert.Equal(meaning, Read($"出厂编号,{heading}\nA1,{value}").Report.Tables.Single().Columns[1].Meaning)
        );

    [Theory]
    [InlineData("名称,出厂编号,下限,上限,单位\n表,1,-100,250,kPa")]
    [InlineData("名称,出厂编号,量程(kPa)\n表,1,-100~250")]
    [InlineData("名称,出厂编号,量程kPa\n表,1,-100~250")]
    [InlineData("名称,出厂编号,测量范围/kPa,\n,,下限,上限\n表,1,-100,250")]
    [InlineData("名称;出厂编号;下限;上限\n;;kPa;kPa\n表;1;-100,0;250")]
    [InlineData("编号,\"器具名称\nName\",出厂编号,量程\n1,表,1,-0.1MPa~250kPa")]
    [InlineData("基本信息,,技术参数,\n名称,出厂编号,量程,单位\n表,1,-100~250,kPa")]
    [InlineData("器具名称,出厂编号,量程\nName,Serial No.,Range\n表,1,-100~0~250kPa")]
    [InlineData("器具,出厂,测量\n名称,编号,范围\n表,1,-100~250kPa")]
    [InlineData(
        "台账\n使用单位,甲厂,联系人,计量员\n序号,名称,出厂编号,量程\n1,2,3,4\n例,表,X,0~1kPa\n1,表,1,-100~250kPa\n2\n合计,,1台\n制表：计量员,,审核："
    )]
    public void Headings_may_be_spread_over_columns_and_rows(string csv) =>
        Assert.Equal("Name=表 Serial=1 Range=(-100~250)kPa", Read(csv).Summary());

    [Theory]
    [InlineData("单位,设备编号,名称,出厂编号\n甲厂,JL-9,表,1", "Name=表 Serial=1 AssetNumber=JL-9 Customer=甲厂")]
    [InlineData("名称,出厂编号,单位,数量\n表,A,只,1", "Name=表 Serial=A")]
    [InlineData("名称,出厂编号,单位\n表,A,某市计量测试所", "Name=表 Serial=A Issuer=某市计量测试所")]
    [InlineData("S/N,Description,Serial No\n1,Gauge,A\n2,Gauge,B", "Name=Gauge Serial=A | Name=Gauge Serial=B")]
    [InlineData("Description,Type,S/N\nBoiler outlet,Pressure gauge,A7", "Name=Pressure gauge Serial=A7")]
    [InlineData("设备名称,仪表名称,编号\n1#锅炉,压力表,001", "Name=压力表 Serial=001")]
    [InlineData(
        "序号,名称,编号,序号,名称,编号\n1,表,A,3,表,C\n2,表,B",
        "Name=表 Serial=A | Name=表 Serial=B | Name=表 Serial=C"
    )]
    [InlineData(
        "序号,出厂编号,位置\n一、压力表\n1,A,泵\n二、差压变送器\n1,B,罐\n三、其他\n1,C,塔",
        "Name=压力表 Serial=A Location=泵 | Name=差压变送器 Serial=B Location=罐 | Serial=C Location=塔"
    )]
    [InlineData("某厂安全阀台账\n序号,出厂编号\n一、一车间\n1,A", "Name=安全阀 Serial=A")]
    [InlineData("Pressure Gauges Register\nTag,Serial\nPG-1,A1", "Name=Pressure Gauge Serial=A1 AssetNumber=PG-1")]
    [InlineData("压力表、温度计台账\n序号,出厂编号\n1,A", "Serial=A")]
    [InlineData(
        "名称,出厂编号,厂家\n表,A,甲\n〃,B,同上\n表,同上,甲",
        "Name=表 Serial=A Manufacturer=甲 | Name=表 Serial=B Manufacturer=甲 | !B4"
    )]
    [InlineData(
        "名称,出厂编号,上次检定日期,本次检定日期,证书编号\n表,A,2025.3.12,2026.3.10,Z1\n表,B,2025.3.12,,Z2\n表,C,2025.3.12,2026.3,Z3",
        "Name=表 Serial=A Date=2026-03-10 Certificate=Z1 | Name=表 Serial=B Date=2025-03-12 Certificate=Z2 | Name=表 Serial=C Certificate=Z3 [本次检定日期: 2026.3]"
    )]
    [InlineData(
        "名称,出厂编号,2026年,,2025年,\n,,证书编号,检定日期,证书编号,检定日期\n表,A,Z26,2026.3.10,Z25,2025.3.12\n表,B,,,Y25,2025.3.12",
        "Name=表 Serial=A Date=2026-03-10 Certificate=Z26 | Name=表 Serial=B Date=2025-03-12 Certificate=Y25"
    )]
    [InlineData(
        "名称,出厂编号,检定日期,有效期,检定日期,有效期\n表,A,2026.1.5,2026.7.4,2026.7.1,",
        "Name=表 Serial=A Date=2026-07-01"
    )]
    [InlineData(
        "名称,出厂编号,检定情况,,\n,,日期,单位,编号\n表,A,2026.1.5,甲公司,Z1",
        "Name=表 Serial=A Date=2026-01-05 Certificate=Z1 Issuer=甲公司"
    )]
    [InlineData("Name,Serial,Range (inH2O)\nGauge,A,0-100", "Name=Gauge Serial=A Range=(0~100)inH2O")]
    [InlineData(
        "Name,Serial,Interval,Interval unit\nGauge,A,2,years\nGauge,B,26,weeks",
        "Name=Gauge Serial=A Interval=24 | Name=Gauge Serial=B Interval=6"
    )]
    [InlineData(
        "名称,出厂编号,类别,方式,责任人\n变送器,12345,强检,检定,计量员",
        "Name=变送器 Serial=12345 Mandatory=Yes"
    )]
    [InlineData("名称,出厂编号,周期,1月,2月,3月,4月,5月,6月\n表,A,半年,√", "Name=表 Serial=A Interval=6")]
    [InlineData(
        "名称,出厂编号,检定日期\n表,A,4/7/2026\n名称,出厂编号,检定日期\n表,B,3/25/2026",
        "Name=表 Serial=A Date=2026-04-07 | Name=表 Serial=B Date=2026-03-25"
    )]
    [InlineData(
        "单位：MPa\n名称,出厂编号,量程\n表,A,0~1\n单位：kPa\n名称,出厂编号,量程\n表,B,0~40",
        "Name=表 Serial=A Range=(0~1)MPa | Name=表 Serial=B Range=(0~40)kPa"
    )]
    [InlineData("序号,名称,出厂编号\n1,表,A\n序号,类目,标记\n1,甲,乙", "Name=表 Serial=A")]
    [InlineData("编号,名称,管理编号\n51,表,A\n52,表,B", "Name=表 AssetNumber=A | Name=表 AssetNumber=B")]
    [InlineData(
        "Serial No.,Instrument,Tag,Range\n1,Gauge,A,\"0-3,000 psi\"\n2,Gauge,B",
        "Name=Gauge AssetNumber=A Range=(0~3000)psi | Name=Gauge AssetNumber=B"
    )]
    [InlineData("儀器名稱,出廠編號,校驗日期\n壓力錶,A,12/Mar/2026\n主管：,,", "Name=壓力錶 Serial=A Date=2026-03-12")]
    [InlineData(
        "出厂编号,检定记录,,,\n,第一次,,第二次,\n,检定日期,证书号,检定日期,证书号\nA,2026.1.5,Z1,260701,Z2",
        "Serial=A Date=2026-07-01 Certificate=Z2"
    )]
    [InlineData(
        "Serial,Previous cal,Current cal,Certificate\nA,2025-03-12,2026-03-10,Z2",
        "Serial=A Date=2026-03-10 Certificate=Z2"
    )]
    [InlineData(
        "制造厂及出厂编号,检定或校准机构及证书号\n甲厂 1234,省院/Z1",
        "Serial=1234 Manufacturer=甲厂 Certificate=Z1 Issuer=省院"
    )]
    public void A_column_is_judged_by_its_values_and_its_neighbours(string csv, string rows) =>
        Assert.Equal(rows, Read(csv).Summary());

    [Fact]
    public void Everything_that_is_not_used_is_named()
    {
        using var workbook = new XLWorkbook();
        workbook.AddWorksheet("说明").Cell("A1").Value = "本台账每季度更新";
        var sheet = workbook.AddWorksheet("一车间");
        sheet
            .Cell("A1")
            .InsertData(Rows("使用单位,名称,出厂编号,责任人", "甲厂,表,A,计量员", ",表,B,,缺铅封", ",表,C", ",表,D"));
        sheet.Range("A2:A5").Merge();
        sheet.Row(4).Hide();
        sheet.Range("B5:C5").Style.Font.Strikethrough = true;
        workbook.AddWorksheet("汇总").Cell("A1").InsertData(Rows("名称,数量", "压力表,4"));
        workbook.AddWorksheet("去年").Hide().Cell("A1").InsertData(Rows("名称,出厂编号", "表,Z"));

        var content = Sheets.Saved(workbook);
        var file = Read("台账.xlsx", content);

        Assert.Equal(
            "Name=表 Serial=A Customer=甲厂 | Name=表 Serial=B Customer=甲厂 | Name=表 Serial=C Customer=甲厂",
            file.Summary()
        );
        Assert.Equal(
            [
                ("说明", 0, ""),
                ("一车间", 1, "D1"),
                ("一车间", 1, "E1"),
                ("一车间", 5, ""),
                ("汇总", 1, ""),
                ("去年", 1, ""),
            ],
            file.Report.Unused.Select(note => (note.Sheet, note.Row, note.Cell))
        );
        Assert.Contains("hidden", Assert.Single(file.Devices[2].Row.Warnings).Message);
        Assert.Equal(2, file.Report.UnreadTables);

        ImportMapping decided = new()
        {
            Tables =
            {
                new TableMapping { Sheet = "汇总", Skip = true },
                new TableMapping { Sheet = "去年", Skip = false },
            },
        };
        var again = Read("台账.xlsx", content, mapping: decided);
        Assert.Equal((0, "Z"), (again.Report.UnreadTables, again.Devices[^1].Value.Device.Serial));
    }

    [Theory]
    [InlineData("续表", 0)]
    [InlineData("差压", 1)]
    public void A_headings_unit_is_carried_only_to_a_sheet_that_says_that_it_goes_on(string name, int unread)
    {
        using var workbook = new XLWorkbook();
        workbook.AddWorksheet("台账").Cell("A1").InsertData(Rows("序号,名称,出厂编号,量程(MPa)", "1,压力表,A1,0~1"));
        workbook.AddWorksheet(name).Cell("A1").InsertData(Rows("2,压力表,A2,0~40"));

        var file = Read("台账.xlsx", Sheets.Saved(workbook));

        Assert.Equal((unread, 2 - unread), (file.Report.UnreadTables, file.Devices.Count));
    }

    [Fact]
    public void Row_numbers_are_never_taken_for_serials()
    {
        var file = Read("编号,名称\n1,压力表\n2,压力表");

        Assert.Equal((1, 0), (file.Report.UnreadTables, file.Devices.Count));
    }

    [Fact]
    public void A_persons_mapping_wins_and_serves_the_next_file_of_that_shape()
    {
        const string Headings = "Gerät,Fabriknr.,Bereich,Geprüft\n";
        var columns = new ColumnMapping[]
        {
            new() { Column = "A", Meaning = Meaning.Name },
            new() { Column = "fabriknr.", Meaning = Meaning.Serial },
            new()
            {
                Column = "C",
                Meaning = Meaning.Range,
                Unit = "bar",
            },
            new()
            {
                Column = "D",
                Meaning = Meaning.Date,
                Unit = "dmy",
            },
        };

        var unmapped = Read(Headings + "Druckmesser,F1,0-10,04.07.2026");
        var mapped = Read(
            Headings + "Druckmesser,F1,0-10,04.07.2026",
            mapping: new() { Tables = { new TableMapping { Columns = { columns } } } }
        );
        var next = Read(Headings + "Druckmesser,F2,0-6,01.02.2026", remembered: [.. mapped.ToRemember]);
        var other = Read("Gerät,Bereich,Fabriknr.\nDruckmesser,0-6,F3", remembered: [.. mapped.ToRemember]);

        Assert.Equal(["F1"], unmapped.Report.Tables.Single(table => !table.Read).Columns[1].Samples);
        Assert.Equal("Name=Druckmesser Serial=F1 Range=(0~10)bar Date=2026-07-04", mapped.Summary());
        Assert.Equal("Name=Druckmesser Serial=F2 Range=(0~6)bar Date=2026-02-01", next.Summary());
        Assert.Empty(other.Devices);
    }

    [Fact]
    public void A_mapping_of_a_column_that_the_file_lacks_is_refused()
    {
        ImportMapping mapping = new()
        {
            Tables =
            {
                new TableMapping
                {
                    Columns =
                    {
                        new ColumnMapping { Column = "表号", Meaning = Meaning.Serial },
                    },
                },
            },
        };

        Assert.Contains(
            "\"表号\"",
            Assert.Throws<RecordException>(() => Read("名称,编号\n表,A", mapping: mapping)).Message
        );
    }

    [Theory]
    [InlineData(
        "客户通讯录\n编号,委托单位名称,联系人,手机号码,E-mail\n1,甲厂,设备科,010-00000001,a@example.com\n2,乙厂\n合计,2家"
    )]
    [InlineData("No.,Company,Name,Reach,Write to\n1,甲厂,设备科,010-00000001,a@example.com\n2,乙厂")]
    public void Customers_are_found_in_the_same_way(string csv) =>
        Assert.Equal(
            [new("甲厂", "", "", "设备科", "010-00000001", "a@example.com"), new("乙厂")],
            Read(csv, LedgerKind.Customers).Customers.Select(entry => entry.Value)
        );

    private static IEnumerable<string[]> Rows(params string[] rows) => rows.Select(row => row.Split(','));
}
