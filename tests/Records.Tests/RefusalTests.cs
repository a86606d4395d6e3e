using System.Text;
using Calibration.Contracts.Evaluating;
using Calibration.Metrology.Texts;
using ClosedXML.Excel;
using static Calibration.Records.Tests.Sheets;

namespace Calibration.Records.Tests;

public sealed class RefusalTests
{
    private const string Mass = "pistonGauge.crossFloat.points[2].test.massKg";

    private static readonly string Clean = Csv(Case(Gauge));
    private static readonly OpenedRecord Opened = RecordFile.Open(Encoding.UTF8.GetBytes(Clean), "record.csv");

    [Fact]
    public void All_bad_cells_are_reported_at_once_in_the_order_of_the_sheet()
    {
        (string Field, string Text)[] edits =
        [
            ("instrument.accuracyClass", "high"),
            ("date", "3/4/2026"),
            ("standard.range.unit", "mpa"),
            (Mass, "about 5"),
            ("pistonGauge.weights[1].densityKgM3", "#DIV/0!"),
        ];

        var faults = Faults(With(Clean, edits));

        Assert.Equal(edits.Select(edit => edit.Field), faults.Select(fault => fault.Field));
        Assert.All(edits.Zip(faults), pair =>
        {
            Assert.StartsWith($"cell {Opened.Cells[pair.First.Field]}: ", pair.Second.Cause.English);
            Assert.Contains(pair.First.Text, pair.Second.In(Language.Chinese));
        });
    }

    [Fact]
    public void A_comma_before_three_digits_is_settled_by_the_other_numbers_or_refused()
    {
        const string Density = "pistonGauge.weights[0].densityKgM3";

        Assert.Equal(7920, Read(With(Clean, (Density, "7,920"))).PistonGauge.Weights[0].DensityKgM3);
        Assert.Contains(
            "ambiguous",
            Assert.Single(Faults(With(Clean, (Density, "7,920"), (Mass, "1,5")))).Cause.English
        );
        Assert.Contains("write 7.92 or 7920", Refusal(Workbook(Case(Gauge), cell => cell(Density).Value = "7,920")));
    }

    [Fact]
    public void A_blank_is_absent_and_never_zero() =>
        Assert.False(Read(With(Clean, (Mass, ""))).PistonGauge.CrossFloat.Points[2].Test.HasMassKg);

    [Fact]
    public void A_misspelt_label_is_refused_with_the_one_that_may_be_meant() =>
        Assert.Contains(
            "did you mean \"被检端砝码质量\"",
            Faults(Clean.Replace("被检端砝码质量", "被捡端砝码质量"))[0].Cause.English
        );

    [Theory]
    [InlineData("【检定点】", "【捡定点】", "is not a section")]
    [InlineData("【被检仪器信息】", "", "no section title")]
    [InlineData("【检定点】", "【检定点】,5.2", "no label above it")]
    [InlineData("【备注和签名】", "【备注和签名】\r\n无异常\r\n【备注和签名】", "no label above it")]
    [InlineData("环境温度 2", "环境温度 1", "already given")]
    [InlineData("鉴别阈 (mg)", "鉴别阈 (mm)", "cannot be converted to mg")]
    [InlineData("鉴别阈 (mg)", "鉴别阈 (oz)", "is not a label")]
    [InlineData("JJG 59-2022", "JJG 59-2007", "is not one of")]
    [InlineData("检定依据", "", "no record form")]
    [InlineData("示例仪器厂", "\"示例仪器厂", "never closed")]
    public void No_cell_is_dropped_in_silence(string old, string typed, string cause) =>
        Assert.Contains(cause, Faults(Clean.Replace(old, typed))[0].Cause.English);

    [Fact]
    public void Changing_the_unit_of_the_range_under_its_headings_is_refused() =>
        Assert.All(Faults(With(Clean, ("instrument.range.unit", "kPa"))), fault =>
            Assert.Contains("disagrees with the instrument's range", fault.Cause.English)
        );

    [Fact]
    public void Only_a_reason_sets_a_reading_aside()
    {
        const string Reason = "pistonGauge.crossFloat.points[0].superseded";

        Assert.Equal(Case(Gauge), Read(With(Clean, (Reason, "否"))));
        Assert.Equal(Reason, Assert.Single(Faults(With(Clean, (Reason, "0065")))).Field);
    }

    [Fact]
    public void What_a_spreadsheet_has_spoilt_is_refused()
    {
        var refusal = Refusal(Workbook(Case(Gauge), cell =>
            {
                cell("instrument.serial").Value = 1234567890123456789d;
                cell(Mass).SetValue(new DateTime(2026, 1, 2)).Style.NumberFormat.Format = "m-d";
                cell("pistonGauge.rotationSeconds[0]").SetValue(new TimeSpan(3, 30, 0)).Style.NumberFormat.Format =
                    "h:mm";
                cell("environment.soakHours").FormulaA1 = "SUM(Z1:Z9)";
                cell("customer").Value = XLError.CellReference;
            }));

        Assert.All(["lost digits", "the date 2026-01-02", "\"3:30\" is ambiguous", "no saved result", "#REF!"], cause =>
            Assert.Contains(cause, refusal)
        );
    }

    [Fact]
    public void Two_forms_in_one_workbook_are_refused() =>
        Assert.Contains(
            "more than one",
            Refusal(Workbook(Case(Gauge), cell => cell("date").Worksheet.CopyTo("第二台")))
        );

    [Fact]
    public void A_refusal_of_a_field_names_its_cell()
    {
        var opened = RecordFile.Open(Encoding.UTF8.GetBytes(With(Clean, (Mass, ""))), "record.csv");
        RecordFault[] faults =
        [
            new(Mass, new("is missing", "缺失"), true),
            new("pistonGauge.rotationSeconds", new("too few", "过少")),
            new("meter", new("is missing", "缺失")),
        ];

        var located = Assert
            .Throws<RecordException>(() => opened.Use<int>(_ => throw new RecordException(faults)))
            .Faults;

        Assert.Equal(
            [
                $"cell {Opened.Cells[Mass]}: is missing",
                $"cell {Opened.Cells["pistonGauge.rotationSeconds[0]"]}: too few",
                "is missing",
            ],
            located.Select(fault => fault.Cause.English)
        );
    }

    private static string Refusal(byte[] workbook) =>
        Assert.Throws<RecordException>(() => RecordFile.Read(workbook, "record.xlsx")).Message;
}
