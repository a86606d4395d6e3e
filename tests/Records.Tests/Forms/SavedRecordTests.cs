using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using static Calibration.Records.Tests.Sheets;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Records.Tests.Forms;

/// <summary>One transmitter's record, as people change and save it.</summary>
public sealed class SavedRecordTests
{
    private static Record Good => Open("good-record.xlsx").Record;

    [Fact]
    public void The_record_as_it_was_made_passes() => Assert.Equal(Verdict.Pass, Evaluator.Evaluate(Good).Verdict);

    [Theory]
    [InlineData("signature-date.xlsx")]
    [InlineData("error-columns.xlsx")]
    [InlineData("merged-cycle-saved-as-csv.csv")]
    [InlineData("record.ods")]
    public void What_people_add_changes_nothing(string file) =>
        Assert.Equal(Good.ToString(), Open(file).Record.ToString());

    [Fact]
    public void An_insulation_over_range_is_a_bound()
    {
        var transmitter = Open("insulation-over-range.xlsx").Record.Transmitter;

        Assert.Empty(transmitter.InsulationMohm);
        Assert.Equal([500], transmitter.InsulationAboveMohm);
    }

    [Fact]
    public void A_hidden_reading_is_pointed_out_by_its_row() =>
        Assert.Contains("row 51 has a value that is hidden", Assert.Single(Open("hidden-row.xlsx").Notices).Message);

    [Fact]
    public void A_struck_reading_is_refused_by_its_row() =>
        Assert.Contains(
            "row 51 has a value that is struck",
            Assert.Throws<RecordException>(() => Open("struck-row.xlsx")).Message
        );

    [Fact]
    public void A_struck_row_with_its_reason_is_kept_as_superseded()
    {
        var record = Case(Gauge);
        record.PistonGauge.CrossFloat.Points[1].Superseded = "活塞卡滞";
        var bytes = Workbook(record, cell =>
            cell("pistonGauge.crossFloat.points[1].pressure").WorksheetRow().Style.Font.SetStrikethrough()
        );

        Assert.Equal(record, RecordFile.Read(bytes, "record.xlsx"));
    }

    [Fact]
    public void A_labs_own_layout_gives_what_it_has_and_names_what_it_lacks()
    {
        var opened = Open("own-layout.xlsx");
        var record = opened.Record;

        Assert.Equal(Good.Instrument, record.Instrument);
        Assert.Equal(Good.Transmitter.Spans, record.Transmitter.Spans);
        Assert.Equal(("甲化工厂", "STD-1", "STD-2"), (record.Customer, record.Standard.Serial, record.Meter.Serial));
        Assert.Equal((Good.Standard.Range, Good.Meter.Range), (record.Standard.Range, record.Meter.Range));
        Assert.Equal((20.1, 52), (Assert.Single(record.Environment.TemperaturesC), record.Environment.HumidityPercent));
        Assert.Equal(
            (500, true),
            (Assert.Single(record.Transmitter.InsulationAboveMohm), record.Transmitter.Appearance.Ok)
        );
        Assert.Contains(opened.Notices, notice => notice.Message.Contains("密封性", StringComparison.Ordinal));

        var faults = Assert.Throws<RecordException>(() => opened.Use(Evaluator.Evaluate)).Faults;
        Assert.All(faults, fault => Assert.True(fault.Missing, fault.ToString()));
        Assert.Contains("检定类别", faults.Single(fault => fault.Field == "kind").Cause.Chinese);
    }

    [Fact]
    public void An_own_layout_may_be_known_by_its_title_and_have_its_cycles_side_by_side()
    {
        var opened = RecordFile.Open(
            """
            压力变送器检定记录
            送检单位：甲化工厂,,出厂编号：00123
            样品名称,型号规格,测量范围
            压力变送器,EX-1,0-100 kPa
            检定点,实际输出值,,,,示值误差
            ,第一次,,第二次,,
            kPa,上行程,下行程,上行程,下行程,mA
            0,4.001,4.002,4.003,4.004,0.004
            100,20.001,20.002,20.003,20.004,0.004
            """u8,
            "own.csv"
        );

        var record = opened.Record;
        Assert.Equal(
            ("JJG 882-2019", "甲化工厂", "00123", "EX-1"),
            (record.Procedure, record.Customer, record.Instrument.Serial, record.Instrument.Model)
        );
        Assert.Equal(
            [
                "[1,UP,0] 4.001",
                "[1,UP,100] 20.001",
                "[1,DOWN,100] 20.002",
                "[1,DOWN,0] 4.002",
                "[2,UP,0] 4.003",
                "[2,UP,100] 20.003",
                "[2,DOWN,100] 20.004",
                "[2,DOWN,0] 4.004",
            ],
            record.Transmitter.Spans[0].Readings.Select(reading => $"{EntryMarks.KeyText(reading)} {reading.Output}")
        );
        Assert.Equal(2, opened.Notices.Count);
    }

    [Theory]
    [InlineData("5.密封性：,不合格", "a failure must not be left out")]
    [InlineData("液柱高度查：,0.5", "did you mean \"液柱高度差\"")]
    [InlineData("相对湿度：,52,相对湿度：,60", "already given")]
    public void An_own_layout_never_drops_a_failure_or_a_correction(string row, string cause) =>
        Assert.Contains(cause, Faults($"检定依据：,JJG 882-2019\r\n{row}")[0].Cause.English);

    [Fact]
    public void A_value_may_stand_beside_its_label_among_those_that_stand_under_theirs()
    {
        var record = Case(Gauge);
        var csv = Csv(record).Replace("【标准器信息】", "【标准器信息】\r\n制造厂商：,乙厂,发证机构,某计量院");
        (record.Standard.Manufacturer, record.Standard.CertifiedBy) = ("乙厂", "某计量院");

        Assert.Equal(record, Read(csv));
    }

    [Theory]
    [InlineData("instrument.name", "制造场商", "did you mean \"制造厂商\"")]
    [InlineData("environment.soakHours", "恒温时问 (h)", "did you mean \"恒温时间\"")]
    public void A_misspelt_label_in_a_workbook_is_not_taken_for_a_value(string field, string typed, string cause)
    {
        var bytes = Workbook(Case(Gauge), cell =>
        {
            cell("customer").Value = "";
            cell(field).CellLeft(2).Value = typed;
        });

        Assert.Contains(cause, Assert.Throws<RecordException>(() => RecordFile.Read(bytes, "record.xlsx")).Message);
    }

    [Fact]
    public void A_value_in_its_box_may_be_like_a_label()
    {
        var bytes = Workbook(Case(Gauge), cell =>
        {
            cell("instrument.model").Value = "Model X";
            cell("customer").Value = "送检单位";
            cell("pistonGauge.appearance.ok").Value = "No";
        });

        var record = RecordFile.Read(bytes, "record.xlsx");
        Assert.Equal(("Model X", "送检单位"), (record.Instrument.Model, record.Customer));
        Assert.Equal((true, false), (record.PistonGauge.Appearance.HasOk, record.PistonGauge.Appearance.Ok));
    }

    private static OpenedRecord Open(string file) => RecordFile.Open(Checkout.PathOf("tests", "saved-records", file));
}
