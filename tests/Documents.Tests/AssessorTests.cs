using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Documents.Tests;

/// <summary>What an assessor looks for, and what must not mislead one.</summary>
public sealed class AssessorTests
{
    [Theory]
    [MemberData(nameof(Samples.Procedures), MemberType = typeof(Samples))]
    public void Every_field_that_a_record_accepts_is_printed(string procedure)
    {
        var filled = FilledRecord.Of(procedure);

        var text = Poppler.Whole(filled.Files.OriginalRecord);

        Assert.InRange(filled.Expected.Count, 100, 400);
        Assert.Equal(
            "",
            string.Join(' ', filled.Expected.Where(field => !text.Contains(field.Value)).Select(field => field.Key))
        );
    }

    [Theory]
    [MemberData(nameof(Samples.Usable), MemberType = typeof(Samples))]
    public void Every_result_has_a_name_and_a_rule_for_printing(string name)
    {
        var content = Samples.Content(name);
        var (result, procedure) = (content.Evaluation, Procedures.Of(content.Record));
        var results = procedure.Results(content.Record, result);
        var rows = result.Points.Concat(result.Weights).Select(row => row.Values).Append(result.Values);

        Assert.All(rows.SelectMany(row => row.Keys).Distinct(), value =>
            Assert.NotEqual(value, results[value].Label.Chinese)
        );
        Assert.All(result.Items.Concat(result.Untested), item =>
            Assert.NotEqual(item.Id, procedure.ItemName(item.Id).Chinese)
        );
    }

    [Fact]
    public void A_certificate_names_the_set_up_its_auxiliaries_their_issuers_and_the_trace()
    {
        var record = Samples.Example("JJG 882-2019");
        var (setUp, standard, auxiliary) = (record.MeasurementStandard, record.Standard, record.Auxiliaries[0]);

        var text = Poppler.Whole(Samples.Write(Samples.Content(record)).Pdf);

        string[] parts =
        [
            setUp.Name + setUp.Range + setUp.Uncertainty + setUp.Certificate + setUp.Issuer + setUp.ValidUntil,
            standard.Certificate + standard.CertifiedBy + standard.ValidUntil,
            auxiliary.Certificate + auxiliary.CertifiedBy,
            $"{standard.Serial}溯源至{standard.TracedTo}",
            "客户地址" + record.CustomerAddress,
            "接收日期" + record.ReceivedOn,
        ];
        Assert.All(parts, part => Assert.Contains(Poppler.Squeeze(part), text));
    }

    [Fact]
    public void Traceability_is_not_claimed_for_a_standard_without_a_certificate()
    {
        var files = Samples.Write(Samples.Content("jjg882-annex-d", record => record.Meter.Certificate = ""));

        Assert.Contains("未给出证书，本件不作溯源性声明", Poppler.Whole(files.Pdf));
        Assert.Equal("false", new DccFile(files.Dcc).Root.Descendants(DccFile.DccNames + "traceable").Single().Value);
    }

    [Theory]
    [InlineData("jjg59-60mpa-first", "线膨胀系数之和2.4×10⁻⁵℃⁻¹")]
    [InlineData("jjg59-60mpa-first", "使用地点的空气密度1.2kg/m³")]
    [InlineData("jjg59-60mpa-first", "编号加载顺序标称值")]
    [InlineData("jjg59-seized-piston", "鉴别阈5.7")]
    [InlineData("jjg59-seized-piston", "未检")]
    [InlineData("red-oil-annex-c", "示值误差（")]
    [InlineData("nameplate-mmh2o", "(mmH2O)")]
    public void A_certificate_says(string name, string words) =>
        Assert.Contains(words, Poppler.Whole(Samples.Files(name).Pdf));

    [Fact]
    public void An_output_is_moved_to_the_nominal_pressure()
    {
        var content = Samples.Content("jjg882-annex-d", record =>
        {
            // 0.01 MPa more is 0.08 mA more.
            foreach (var reading in record.Transmitter.Spans[0].Readings.Where(reading => reading.Pressure == 1))
            {
                (reading.ActualPressure, reading.Output) = (1.01, Math.Round(reading.Output + 0.08, 3));
            }
        });

        Assert.Equal(RowAt(1, Samples.Files("jjg882-annex-d").Pdf), RowAt(1, Samples.Write(content).Pdf));
    }

    [Theory]
    [MemberData(nameof(Samples.Usable), MemberType = typeof(Samples))]
    public void No_printed_mean_error_exceeds_the_printed_largest(string name)
    {
        var lists = DccFile
            .Of(name)
            .All("list", "calib_points")
            .Where(list => DccFile.Within(list, "quantity", "calib_largestError").Any());

        var pairs = lists.SelectMany(list =>
            DccFile.Column(list, "calib_meanError").Zip(DccFile.Column(list, "calib_largestError"))
        );

        Assert.Equal(
            Samples.Content(name).Record is { Transmitter.Spans.Count: > 0 } or { RedOil: not null },
            pairs.Any()
        );
        Assert.All(pairs, pair => Assert.True(Math.Abs(pair.First) <= Math.Abs(pair.Second), $"{pair}"));
    }

    [Fact]
    public void A_bound_a_makers_limit_and_a_coarser_class_are_printed_as_such()
    {
        var content = Samples.Content("jjg882-differential-two-spans", record =>
        {
            var body = record.Transmitter;
            body.InsulationMohm.Clear();
            body.InsulationAboveMohm.Add(500);
            body.StaticPressure.LimitPercent = 5;
            (body.VerifiedAsClass, record.Instrument.AccuracyClass) = (record.Instrument.AccuracyClass, 0.065);
        });

        var text = Poppler.Whole(Samples.Write(content).Pdf);

        Assert.All(["≥20MΩ>500MΩ合格", "制造厂规定≤5%", "级（铭牌0.065级）"], part => Assert.Contains(part, text));
    }

    [Fact]
    public void A_conclusion_names_the_spans_that_it_holds_for_and_the_warning_is_printed()
    {
        var content = Samples.Content("jjg882-annex-d", record => record.Instrument.Range.Upper = 4);
        var warning = content.Evaluation.Warnings.Single(warning => warning.Id == "partial_range");

        var pages = Poppler.Pages(Samples.Write(content).Pdf);

        Assert.Contains("合格，符合0.1级，仅限量程(0～2)MPa", pages[0]);
        Assert.Contains(Poppler.Squeeze(warning.MessageZh), string.Concat(pages));
    }

    [Fact]
    public void A_failed_check_in_service_is_a_report_and_no_notice_of_verification()
    {
        var content = Samples.Content("jjg59-in-service", record => record.PistonGauge.FallRatesMmPerMin[0] = 9);

        var text = Poppler.Whole(Samples.Write(content).Pdf);

        Assert.All(["使用中检查报告", "检查结论不合格（活塞下降速度）", "检查不合格项说明"], part =>
            Assert.Contains(part, text)
        );
        Assert.DoesNotContain("通知书", text);
    }

    [Fact]
    public void An_original_record_has_one_grid_of_points_by_cycles()
    {
        var readings = Samples.Content("jjg882-annex-d").Record.Transmitter.Spans[0].Readings;
        var inOrder = readings
            .Where(reading => reading.Pressure == 1)
            .OrderBy(reading => (reading.Cycle, reading.Stroke));

        var row = RowAt(1, Samples.Files("jjg882-annex-d").OriginalRecord);

        Assert.Equal([1, .. inOrder.Select(reading => (decimal)reading.Output)], row);
    }

    [Theory]
    [InlineData(Record.Types.DecisionRule.Unspecified, "校准不作合格与否的判定")]
    [InlineData(Record.Types.DecisionRule.SimpleAcceptance, "各校准点均符合最大允许误差的要求。判定规则：简单接受")]
    [InlineData(Record.Types.DecisionRule.GuardBand, "判定规则：保护带")]
    public void A_calibration_states_conformity_only_under_a_named_rule(Record.Types.DecisionRule rule, string words)
    {
        var content = Samples.Content(Samples.Example("transmitter-calibration"), record => record.DecisionRule = rule);

        var text = Poppler.Whole(Samples.Write(content).Pdf);

        Assert.Contains(words, text);
        Assert.Contains("U(k=2)", text);
        Assert.Equal(rule != default, text.Contains("接受限"));
        Assert.DoesNotMatch("合格(?!与否)", text);
    }

    [Fact]
    public void A_standards_certified_points_are_printed_with_the_corrections_that_were_used()
    {
        var content = Samples.Content(Samples.Example("transmitter-calibration"), record =>
            record.Standard.CertifiedPoints.Add([Certified(0, 0), Certified(6, 0.0006)])
        );

        var text = Poppler.Whole(Samples.Write(content).Pdf).Split("标准器的修正值")[1];

        // A straight line through the two gives 0.0025 bar at 25 bar.
        Assert.All(["60.00060.00022", "0.0025"], part => Assert.Contains(part, text));

        static CertifiedPoint Certified(double indication, double correction) =>
            new()
            {
                Indication = indication,
                Correction = correction,
                ExpandedUncertainty = 0.0002,
                CoverageFactor = 2,
            };
    }

    [Fact]
    public void A_defined_procedures_documents_name_its_file_and_keep_its_texts_as_text()
    {
        var record = Samples.Example("JJG 52-2013");
        var file = DefinitionTemplates.Text("JJG 52-2013")!.Replace("zh: 轻敲位移 }", "zh: \"<b>{0}&\U0001F9EA\" }");
        record.Definition = DefinitionFile.Pin(file);
        record.Definition.Revision = 3;

        var files = Samples.Write(Samples.Content(record));

        string[] parts = ["方法版本1实验室修订号3", record.Definition.Sha256, "二手资料", "<b>{0}&[U+1F9EA]"];
        Assert.All([Poppler.Whole(files.Pdf), Poppler.Whole(files.OriginalRecord)], text =>
            Assert.All(parts, part => Assert.Contains(part, text))
        );
        Assert.All(parts[1..], part => Assert.Contains(part, new DccFile(files.Dcc).Root.Value));
        Assert.DoesNotMatch("appearance|pointer|oil_free|meanUp", Poppler.Whole(files.OriginalRecord));
    }

    private static decimal[] RowAt(decimal pressure, byte[] pdf) =>
        new Printed(pdf).Lines.Select(Printed.Numbers).First(row => row.Length > 6 && row[0] == pressure);
}
