using System.Globalization;
using System.Text.RegularExpressions;
using Calibration.Contracts.V1;
using ZXing;

namespace Calibration.Documents.Tests;

public sealed partial class PageTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Long_texts_are_printed_whole_and_stay_on_the_page(bool bilingual)
    {
        var content = Samples.Content("jjg59-60mpa-first", record =>
        {
            record.Customer = string.Concat(Enumerable.Repeat("示例石油化工股份有限公司西北分公司计量检测中心", 3));
            record.Instrument.Model = string.Concat(Enumerable.Repeat("型", 4000));
            record.Instrument.Serial = string.Concat(Enumerable.Repeat("0123456789", 9));
            record.Standard.Name = string.Concat(Enumerable.Repeat("标准活塞式压力计", 9));
            record.Standard.Certificate = new('C', 80);
            record.Remarks = "<b>{0}</b> & (\\)\n" + new string('注', 3000);
        });

        var files = Samples.Write(
            content with
            {
                Bilingual = bilingual,
                Issuer = Samples.Issuer with { InstituteName = new('院', 120), Address = new('路', 300) },
            }
        );

        var pages = Poppler.Pages(files.Pdf);
        var text = string.Concat(pages);
        Assert.All([content.Record.Customer, content.Record.Instrument.Serial, "型号/规格", "见内页"], part =>
            Assert.Contains(part, pages[0])
        );
        Assert.All([content.Record.Standard.Name, content.Record.Standard.Certificate, "<b>{0}</b>&(\\)"], part =>
            Assert.Contains(part, text)
        );
        Assert.Equal(4000, text.Replace("型号", "").Count(character => character == '型'));
        Assert.Equal(3000, text.Count(character => character == '注'));
        foreach (
            Match word in Word().Matches(Poppler.Text(files.Pdf, "-bbox") + Poppler.Text(files.OriginalRecord, "-bbox"))
        )
        {
            Assert.InRange(double.Parse(word.Groups[1].Value, CultureInfo.InvariantCulture), 55, 541);
            Assert.InRange(double.Parse(word.Groups[2].Value, CultureInfo.InvariantCulture), 35, 805);
        }
    }

    [Fact]
    public void A_long_table_runs_over_pages_under_its_headings()
    {
        var content = Samples.Content("jjg159-first", record =>
            record.DualPiston.Weights.Add(
                Enumerable.Range(100, 90).Select(mark => new Weight(record.DualPiston.Weights[0]) { Id = $"W{mark}" })
            )
        );

        var pages = Poppler.Pages(Samples.Write(content).Pdf).Where(page => page.Contains("真空质量")).ToList();

        Assert.True(pages.Count >= 3);
        Assert.All(pages, page => Assert.Contains("应有质量(kg)砝码质量(kg)", page));
        Assert.All(pages.Skip(1), page => Assert.Contains("专用砝码质量（续）", page));
        Assert.All(Enumerable.Range(100, 90), mark => Assert.Single(pages, page => page.Contains($"W{mark}")));
    }

    [Theory]
    [InlineData("示例\U0001F9EA公司", "U+1F9EA")]
    [InlineData("示例\u0007", "U+0007")]
    [InlineData("שלום", "U+05E9")]
    public void A_character_that_cannot_be_printed_stops_the_issue_and_is_named_with_its_field(string mark, string code)
    {
        var content = Samples.Content("jjg159-first");
        content.Record.DualPiston.Weights[1].Id = mark;

        var refusal = Assert.Throws<DocumentException>(() => Samples.Write(content));

        Assert.Equal("record.dualPiston.weights[1].id", refusal.Field);
        Assert.Contains(code, refusal.Text.English);
        Assert.Contains(code, refusal.Text.Chinese);
        Assert.Equal(
            refusal.Message,
            Assert.Throws<DocumentException>(() => DocumentWriter.CheckRecord(content.Record)).Message
        );
    }

    [Fact]
    public void In_a_superseded_reading_such_a_character_is_printed_as_its_code()
    {
        var content = Samples.Content("jjg159-first", record =>
            record.DualPiston.Weights.Insert(
                0,
                new Weight(record.DualPiston.Weights[0]) { Id = "1\U0001F9EA", Superseded = "重称\U0001F9EA" }
            )
        );

        var text = Poppler.Whole(Samples.Write(content).OriginalRecord);

        Assert.All(["1[U+1F9EA]0.005", "原因：重称[U+1F9EA]"], part => Assert.Contains(part, text));
    }

    [Fact]
    public void Half_of_a_surrogate_pair_is_refused() =>
        Assert.Contains(
            "U+D840",
            Assert.Throws<DocumentException>(() => DocumentWriter.CheckText("示" + (char)0xD840, "name")).Message
        );

    [Fact]
    public void Rare_characters_and_those_of_the_second_font_are_printed()
    {
        const string Name = "喆堃𠮷䶮Müller·Ø·Ж·№·⁻";

        var files = Samples.Write(Samples.Content("jjg882-annex-d", record => record.Customer = Name));

        Assert.Contains(Name, Poppler.Pages(files.Pdf)[0]);
    }

    [Fact]
    public void The_QR_code_leads_to_the_status()
    {
        var (pixels, width, height) = Poppler.Cover(Samples.Files("jjg882-annex-d").Pdf, 150);

        var read = new BarcodeReaderGeneric
        {
            Options = { TryHarder = true, PossibleFormats = [BarcodeFormat.QR_CODE] },
        }.Decode(pixels, width, height, RGBLuminanceSource.BitmapFormat.Gray8);

        Assert.Equal(Samples.StatusUrl, read.Text);
    }

    [Fact]
    public void A_name_too_long_for_the_cover_is_refused()
    {
        var content = Samples.Content("jjg882-annex-d") with
        {
            Issuer = Samples.Issuer with { InstituteName = new('院', 121) },
        };

        Assert.Equal("issuer.instituteName", Assert.Throws<DocumentException>(() => Samples.Write(content)).Field);
    }

    [GeneratedRegex("""<word [^>]*xMax="([-0-9.]+)" yMax="([-0-9.]+)">""")]
    private static partial Regex Word();
}
