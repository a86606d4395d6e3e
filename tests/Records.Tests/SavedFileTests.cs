using System.Text;
using System.Text.RegularExpressions;
using Calibration.Metrology.Texts;
using ClosedXML.Excel;
using static Calibration.Records.Tests.Sheets;

namespace Calibration.Records.Tests;

/// <summary>A file as people really save it gives the same record as a clean one.</summary>
public sealed partial class SavedFileTests
{
    private static readonly Dictionary<string, Func<string, string>> Changes = new()
    {
        ["LF"] = csv => csv.Replace("\r\n", "\n"),
        ["CR"] = csv => csv.Replace("\r\n", "\r"),
        ["tabs"] = csv => Join(Grid(csv), '\t'),
        ["semicolons"] = csv => Join(Grid(csv), ';'),
        ["semicolons and decimal commas"] = csv => Point().Replace(Join(Grid(csv), ';'), ","),
        ["quoted decimal commas"] = csv => EachCell(csv, cell => $"\"{Point().Replace(cell, ",")}\""),
        ["a separator line"] = csv => "sep=|\r\n" + Join(Grid(csv), '|'),
        ["spaces around cells"] = csv => EachCell(csv, cell => $" {cell}\u3000"),
        ["a title above"] = csv => "某计量检定所,,第1页\r\n\r\n# exported\r\n" + csv,
        ["a caption above labels"] = csv => csv.Replace("【被检仪器信息】", "【被检仪器信息】\r\n第一台"),
        ["an empty row after each"] = csv => csv.Replace("\r\n", "\r\n,,\r\n"),
        ["no empty rows"] = csv => Join(Grid(csv).Where(row => row.Exists(cell => cell.Length > 0))),
        ["columns reversed"] = csv => Join(Grid(csv).Select(row => row.AsEnumerable().Reverse())),
        ["first column moved last"] = csv => Join(Grid(csv).Select(row => row.Skip(1).Append(row[0]))),
        ["an empty first column"] = csv => Join(Grid(csv).Select(row => row.Prepend(""))),
        ["a column of remarks"] = csv =>
            Join(Grid(csv).Select((row, i) => row.Count == 1 ? row : row.Append(i == 0 ? "备注" : "已核对"))),
        ["strokes in empty boxes"] = csv =>
            Join(
                Grid(csv)
                    .Select(row =>
                        row.Exists(cell => Number().IsMatch(cell))
                            ? row.Select(cell => cell.Length == 0 ? "/" : cell)
                            : row
                    )
            ),
        ["full-width numbers"] = csv =>
            EachCell(csv, cell =>
                Number().IsMatch(cell) ? string.Concat(cell.Select(letter => (char)(letter + 0xFEE0))) : cell
            ),
        ["full-width brackets"] = csv => csv.Replace(" (", "（").Replace(")", "）"),
        ["the minus sign"] = csv => EachCell(csv, cell => Number().IsMatch(cell) ? cell.Replace('-', '−') : cell),
        ["grouped decimals"] = csv =>
            EachCell(csv, cell => Number().IsMatch(cell) ? Threes().Replace(cell, " ") : cell),
    };

    private static readonly (Contracts.V1.Record Record, string Csv)[] Samples =
    [
        .. new[]
        {
            Gauge,
            Transmitter,
            "jjg59-direct-pieces",
            "jjg159-first",
            "jjg882-differential-two-spans",
            "red-oil-annex-c",
            "full-pressure-example",
        }
            .Select(Case)
            .Select(record => (record, Csv(record))),
    ];

    public static TheoryData<string> ChangeNames => [.. Changes.Keys];

    [Theory]
    [MemberData(nameof(ChangeNames))]
    public void A_changed_sheet_gives_the_same_record(string change)
    {
        foreach (var (record, csv) in Samples)
        {
            Assert.Equal(record, Read(Changes[change](csv)));
        }
    }

    [Theory]
    [InlineData(936, false)]
    [InlineData(54936, false)]
    [InlineData(65001, false)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    public void Any_encoding_gives_the_same_record(int codePage, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);

        foreach (var language in Enum.GetValues<Language>())
        {
            var bytes = encoding.GetBytes((marked ? "\uFEFF" : "") + Csv(Case(Gauge), language));
            Assert.Equal(Case(Gauge), RecordFile.Read(bytes, "RECORD.CSV"));
        }
    }

    [Fact]
    public void Units_are_read_after_GBK_has_lost_their_superscripts() =>
        Assert.Equal(
            Case(Gauge),
            Read(
                Csv(Case(Gauge))
                    .Replace("m2)", "m?)")
                    .Replace("m3)", "m?)")
                    .Replace("MPa-1)", "MPa??)")
                    .Replace("℃-1)", "℃?1)")
            )
        );

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Labels_and_choices_may_be_in_any_letter_case(bool upper)
    {
        var record = Case(Gauge);
        record.Instrument.Serial = record.Instrument.Model = record.Standard.Serial = record.Standard.Certificate = "1";
        var csv = Csv(record, Language.English);

        Assert.Equal(record, Read(upper ? csv.ToUpperInvariant() : csv.ToLowerInvariant().Replace("mpa,", "Mpa,")));
    }

    [Fact]
    public void A_workbook_may_have_formulas_text_numbers_and_formats()
    {
        var record = Case(Gauge);
        var bytes = Workbook(record, cell =>
        {
            cell("environment.soakHours").FormulaA1 = "0.1+0.2*(2-1)";
            cell("environment.humidityPercent").SetValue(0.57).Style.NumberFormat.Format = "0%";
            cell("environment.temperaturesC[0]").SetValue(20.125).Style.NumberFormat.Format = "0.0\"℃\"";
            cell("environment.gravity.measuredMS2").Value = "9.801 5";
            cell("instrument.serial").SetValue(123).Style.NumberFormat.Format = "00000";
            cell("pistonGauge.rotationSeconds[0]").SetValue(new TimeSpan(0, 3, 30)).Style.NumberFormat.Format = "mm:ss";
            cell("pistonGauge.discriminationMg").SetValue(0.02).Style.NumberFormat.Format = "0.00\" g\"";
            cell("date").SetValue(46093).Style.NumberFormat.Format = "General";
            cell("standard.validUntil").Style.NumberFormat.Format = "yyyy\"年\"m\"月\"d\"日\"";
            cell("date").Worksheet.Workbook.AddWorksheet("说明").Cell("A1").Value = "检定依据";
        });
        (
            record.Environment.SoakHours,
            record.Environment.HumidityPercent,
            record.Environment.TemperaturesC[0],
            record.Environment.Gravity.MeasuredMS2
        ) = (0.3, 57, 20.125, 9.8015);
        (
            record.Instrument.Serial,
            record.PistonGauge.RotationSeconds[0],
            record.PistonGauge.DiscriminationMg,
            record.Date
        ) = ("00123", 210, 20, "2026-03-12");

        Assert.Equal(record, RecordFile.Read(bytes, "record.xlsx"));
    }

    [Fact]
    public void A_formula_gives_the_result_that_was_saved_with_it()
    {
        var record = Case(Gauge);
        using var workbook = new XLWorkbook(
            new MemoryStream(
                Workbook(record, cell =>
                    cell("environment.soakHours").FormulaA1 =
                        $"SUM({cell("environment.humidityPercent").Address},-49.5)"
                )
            )
        );
        using var file = new MemoryStream();
        workbook.SaveAs(file, validate: false, evaluateFormulae: true);

        Assert.Equal(
            record.Environment.HumidityPercent - 49.5,
            RecordFile.Read(file.ToArray(), "record.xlsx").Environment.SoakHours
        );
    }

    [Fact]
    public void A_cell_merged_down_a_table_counts_in_each_row()
    {
        var bytes = Workbook(Case(Gauge), cell =>
            cell("date")
                .Worksheet.Range(
                    cell("pistonGauge.crossFloat.points[0].stroke"),
                    cell("pistonGauge.crossFloat.points[4].stroke")
                )
                .Merge()
        );

        Assert.Equal(Case(Gauge), RecordFile.Read(bytes, "record.xlsx"));
    }

    [Fact]
    public void A_column_may_be_headed_with_another_unit()
    {
        var record = Case(Gauge);
        var csv = With(
            Csv(record),
            ("pistonGauge.discriminationMg", "0.02"),
            ("pistonGauge.leak.testPressure", "7200")
        );
        (record.PistonGauge.DiscriminationMg, record.PistonGauge.Leak.TestPressure) = (20, 7.2);

        Assert.Equal(record, Read(csv.Replace("鉴别阈 (mg)", "鉴别阈/g").Replace("试验压力 (MPa)", "试验压力 (kPa)")));
    }

    [Fact]
    public void A_field_without_a_box_is_read_by_its_label_or_its_path()
    {
        var record = Case(Gauge);
        var csv = Csv(record)
            .Replace(
                "【检定内容】",
                "【检定内容】\r\nappearance.waived,活塞转动延续时间 4,平均值\r\n现场不具备条件,6min,7"
            );
        record.PistonGauge.Appearance.Waived = "现场不具备条件";
        record.PistonGauge.RotationSeconds.Add(360);

        Assert.Equal(record, Read(csv));
    }

    private static string EachCell(string csv, Func<string, string> change) =>
        Join(Grid(csv).Select(row => row.Select(change)));

    [GeneratedRegex(@"(?<=\d)\.(?=\d)")]
    private static partial Regex Point();

    [GeneratedRegex(@"^-?\d+\.\d+(E-\d+)?$")]
    private static partial Regex Number();

    [GeneratedRegex(@"(?<=\.(\d{3})+)(?=\d)")]
    private static partial Regex Threes();
}
