using Calibration.Contracts.V1;

namespace Calibration.Documents.Tests;

public sealed class ContentTests
{
    [Theory]
    [InlineData("jjg59-60mpa-first", "检定证书", "检定结论合格，符合0.02级")]
    [InlineData("jjg59-drifted", "检定结果通知书", "检定结论不合格（活塞下降速度、活塞有效面积周期变化）")]
    [InlineData("jjg59-in-service", "使用中检查报告", "检查结论所检项目合格")]
    [InlineData("red-oil-annex-c", "校准证书", "校准员检定员甲")]
    public void The_cover_names_the_kind_and_all_who_are_concerned(string name, string title, string conclusion)
    {
        var cover = Poppler.Pages(Samples.Files(name).Pdf)[0];

        string[] parts =
        [
            title,
            conclusion,
            Samples.Number,
            "示例省计量科学研究院",
            "示例授权第00001号",
            "示例仪表有限公司",
            "示例仪器厂",
            "检定员甲",
            "核验员核验员乙",
            "批准人批准人丙",
            "2026年03月12日",
        ];
        Assert.All(parts, part => Assert.Contains(part, cover));
    }

    [Fact]
    public void The_inside_has_what_annex_D_asks_for()
    {
        var pages = Poppler.Pages(Samples.Files("jjg59-60mpa-first").Pdf);

        Assert.Contains("标准活塞式压力计STD-3995(1.2～60)MPa0.005级C2025-39952028-10-31", pages[1]);
        string[] conditions =
        [
            "JJG59-2022",
            "检定地点压力实验室201",
            "环境温度(20.1～20.3)℃",
            "相对湿度52%",
            "工作介质癸二酸酯",
            "使用地点的重力加速度9.7946m/s²（上海）",
        ];
        Assert.All(conditions, part => Assert.Contains(part, pages[1]));
        Assert.All(pages, (page, index) => Assert.Contains($"第{index + 1}页共{pages.Length}页", page));
        Assert.All(pages, page => Assert.Contains($"证书编号：{Samples.Number}", page));
        Assert.Same(pages[^1], Assert.Single(pages, page => page.Contains("以下空白")));
    }

    [Fact]
    public void A_notice_gives_each_failed_item_with_its_value_and_limit()
    {
        var content = Samples.Content("jjg59-60mpa-first", record =>
        {
            record.PistonGauge.FallRatesMmPerMin[0] = 0.95;
            record.PistonGauge.Appearance = new() { Ok = false, Note = "铭牌脱落" };
        });

        var explained = Poppler.Whole(Samples.Write(content).Pdf).Split("检定不合格项说明")[1];

        Assert.Contains("活塞下降速度：实测0.95mm/min，第5.6条要求≤0.8mm/min", explained);
        Assert.Contains("外观：不符合要求（铭牌脱落）", explained);
    }

    [Fact]
    public void A_weight_that_is_out_is_given_the_mass_to_add_or_take_off()
    {
        var worst = Samples.Expected("jjg59-weight-out")["weights"]!
            .AsArray()
            .MaxBy(weight => Math.Abs((decimal)weight!["errorPercent"]!))!;

        var row = new Printed(Samples.Files("jjg59-weight-out").Pdf).Lines.Single(line =>
            line.Contains("真空质量") && line.Contains("不合格")
        );

        Assert.True(
            Printed.Rounds(
                -(decimal)worst["targetKg"]! * (decimal)worst["errorPercent"]! * 10_000,
                Printed.Numbers(row)[^1]
            ),
            row
        );
    }

    [Fact]
    public void A_calibration_points_out_what_is_beyond_the_recommendation_and_gives_no_verdict()
    {
        var text = Poppler.Whole(Samples.Files("red-oil-out-of-limit").Pdf);

        Assert.Contains("超出建议技术指标的项目示值误差", text);
        Assert.DoesNotContain("合格", text.Replace("不作合格与否", ""));
    }

    [Fact]
    public void A_date_to_calibrate_again_is_printed_only_if_the_customer_chose_an_interval()
    {
        Assert.DoesNotContain("复校", Poppler.Whole(Samples.Files("red-oil-annex-c").Pdf));
        Assert.Contains(
            "建议复校日期2026年09月11日",
            Poppler.Whole(Samples.Write(Samples.Content("red-oil-annex-c", record => record.IntervalMonths = 6)).Pdf)
        );
    }

    [Fact]
    public void A_superseded_reading_stands_in_the_original_record_with_its_reason_and_not_in_the_certificate()
    {
        var files = Samples.Files("jjg59-remeasured-point");

        var lines = new Printed(files.OriginalRecord)
            .Lines.Select(Poppler.Squeeze)
            .Where(line => line.Length > 0)
            .ToList();

        var struck = lines.FindIndex(line => line.Contains("30.5596371"));
        Assert.EndsWith("——", lines[struck]);
        Assert.Equal("划线记录已作废，原因：漏记10g小砝码", lines[struck + 1]);
        var area = (decimal)Samples.Expected("jjg59-remeasured-point")["points"]![2]!["areaCm2"]!;
        Assert.EndsWith($"{area:F9}", lines[struck + 2]);
        Assert.DoesNotContain("漏记", Poppler.Whole(files.Pdf));
    }

    [Theory]
    [InlineData("environment.humidityPercent", "25", "52", "环境条件：相对湿度25%52%")]
    [InlineData("pistonGauge.leak.drops", "[0.3,3.75]", null, "密封性：压力下降值0.3,3.75MPa（已删除）")]
    [InlineData("pistonGauge.appearance", """{"ok":false}""", """{"ok":true}""", "外观不符合要求符合要求")]
    [InlineData("environment.temperaturesC[1]", "23", "20.3", "环境温度（1）23℃20.3℃")]
    [InlineData("remarks", "\"\U0001F9EA\"", "\"无\"", "备注[U+1F9EA]无")]
    [InlineData("no.such.field", "{", "7", "no.such.field{7")]
    public void A_correction_keeps_the_old_value_the_reason_the_person_and_the_time(
        string field,
        string before,
        string? after,
        string printed
    )
    {
        var content = Samples.Content("jjg59-60mpa-first") with
        {
            Corrections = [new(field, before, after, "抄录错误", "检定员甲", Samples.Now)],
        };

        Assert.Contains(
            printed + "抄录错误检定员甲2026-03-1309:30:00+08:00",
            Poppler.Whole(Samples.Write(content).OriginalRecord)
        );
    }

    [Fact]
    public void English_is_added_only_when_it_is_asked_for()
    {
        var both = Poppler.Whole(Samples.Write(Samples.Content("jjg159-first") with { Bilingual = true }).Pdf);
        var chinese = Poppler.Whole(Samples.Files("jjg159-first").Pdf);

        string[] english =
        [
            "VerificationCertificate",
            "ExampleProvincialInstitute",
            "Validuntil",
            "Rotationtime",
            "Page2of",
            "Blankbelow",
        ];
        Assert.All(english, words => Assert.Equal((true, false), (both.Contains(words), chinese.Contains(words))));
    }

    [Fact]
    public void A_replacement_cites_the_old_number_on_its_cover()
    {
        var files = Samples.Write(Samples.Content("jjg882-annex-d") with { Replaces = "JD2026-00017" });

        Assert.Contains("替代编号为JD2026-00017的原件", Poppler.Pages(files.Pdf)[0]);
    }

    [Fact]
    public void Every_page_of_a_specimen_says_so()
    {
        var files = Samples.Write(Samples.Content("jjg882-annex-d") with { Specimen = true });

        Assert.All([.. Poppler.Pages(files.Pdf), .. Poppler.Pages(files.OriginalRecord)], page =>
            Assert.Contains("样张SPECIMEN", page)
        );
        Assert.DoesNotContain("样张", Poppler.Whole(Samples.Files("jjg882-annex-d").Pdf));
    }

    [Fact]
    public void A_draft_cannot_be_taken_for_an_issued_document()
    {
        var draft = DocumentWriter.Draft(Samples.Content("jjg882-annex-d") with { Checker = null, Approver = null });

        Assert.All(Poppler.Pages(draft), page =>
            Assert.Equal(
                (true, false, false),
                (page.Contains("草稿DRAFT"), page.Contains(Samples.Number), page.Contains("专用章"))
            )
        );
        Assert.False(PdfSeal.Verify(draft).Intact);
        Assert.Null(PdfSeal.Attachment(draft));
    }

    [Fact]
    public void An_invalid_record_gets_no_document()
    {
        var content = Samples.Content("jjg59-bad-conditions");

        Assert.Equal(DocumentKind.None, DocumentKinds.For(content.Record, content.Evaluation));
        Assert.Equal("evaluation.verdict", Assert.Throws<DocumentException>(() => Samples.Write(content)).Field);
    }

    [Fact]
    public void Nothing_is_issued_without_a_number_and_three_signatories()
    {
        var content = Samples.Content("jjg882-annex-d");

        Assert.Equal(
            "number",
            Assert.Throws<DocumentException>(() => Samples.Write(content with { Number = " " })).Field
        );
        Assert.Equal(
            "checker",
            Assert.Throws<DocumentException>(() => Samples.Write(content with { Checker = null })).Field
        );
    }

    [Theory]
    [InlineData("jjg59-60mpa-first")]
    [InlineData("jjg159-first")]
    [InlineData("jjg882-annex-d")]
    public void An_instrument_that_failed_its_first_inspection_gets_a_notice_without_any_reading(string name)
    {
        var content = Samples.Content(name, record =>
        {
            var broken = new Check { Ok = false, Note = "外壳破损" };
            if (record.PistonGauge is not null)
            {
                record.PistonGauge = new() { NominalAreaCm2 = 0.1, Appearance = broken };
            }
            else if (record.DualPiston is not null)
            {
                record.DualPiston = new() { Appearance = broken };
            }
            else
            {
                record.Transmitter = new()
                {
                    Type = record.Transmitter.Type,
                    Output = record.Transmitter.Output,
                    Appearance = broken,
                };
            }
        });

        var files = Samples.Write(content);

        Assert.Contains("检定结论不合格（外观）", Poppler.Pages(files.Pdf)[0]);
        Assert.Contains("外观：不符合要求（外壳破损）", Poppler.Whole(files.OriginalRecord));
    }

    [Fact]
    public void A_current_read_across_a_resistor_is_reported_as_a_current_and_a_waived_test_as_waived()
    {
        var content = Samples.Content("jjg882-annex-d", record =>
        {
            record.Transmitter.Resistor = new()
            {
                Ohms = 250,
                MpePercent = 0.002,
                Serial = "R-17",
            };
            record.Transmitter.Dielectric = new() { Waived = "按制造厂标准" };
            record.Meter.Range = new()
            {
                Lower = 0,
                Upper = 10,
                Unit = "V",
            };
            foreach (var reading in record.Transmitter.Spans[0].Readings)
            {
                reading.VoltageV = reading.Output / 4;
                reading.ClearOutput();
            }
        });

        var text = Poppler.Whole(Samples.Write(content).Pdf);

        // Table D.3 prints a mean of 4.002 mA at zero.
        Assert.All(["标准电阻250ΩR-17", "绝缘强度6.4—免检（按制造厂标准）", "0.04.0094.0024.002"], part =>
            Assert.Contains(part, text)
        );
    }

    [Fact]
    public void Readings_before_an_adjustment_are_marked_where_they_are_out_and_not_judged()
    {
        var content = Samples.Content("jjg882-annex-d", record =>
        {
            var span = record.Transmitter.Spans[0];
            span.AsFound.Add(
                span.Readings.Select(reading => new Transmitter.Types.Reading(reading)
                {
                    Output = Math.Round(reading.Output + 0.1, 3),
                })
            );
        });

        var text = Poppler.Whole(Samples.Write(content).Pdf);

        var asFound = text.Split("调整前各检定点")[1];
        Assert.Contains("0.04.0094.10", asFound);
        Assert.Contains("±0.016超差", asFound);
        Assert.Contains("调整前超差，本结论仅适用于调整后", text);
        Assert.DoesNotContain("不合格", text);
    }
}
