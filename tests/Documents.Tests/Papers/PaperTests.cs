using System.IO.Compression;
using System.Text;
using Calibration.Contracts.V1;
using Calibration.Documents.Papers;
using ZXing;
using Decision = Calibration.Contracts.V1.RecallEntry.Types.Decision;
using Kind = Calibration.Contracts.V1.Document.Types.Kind;
using Status = Calibration.Contracts.V1.Document.Types.Status;

namespace Calibration.Documents.Tests.Papers;

public sealed class PaperTests
{
    /// <summary>That of the cheapest label printers.</summary>
    private const int DotsPerInch = 203;

    private static readonly Stationery Lab = new(Samples.Issuer, Bilingual: false, Specimen: false);

    private static readonly Document Certificate = new()
    {
        Number = "JD2026-7f3a-00012",
        Kind = Kind.Certificate,
        Status = Status.Valid,
        Verdict = Verdict.Pass,
        InstrumentName = "压力变送器",
        Serial = "0071234",
        Date = "2026-03-12",
        ValidUntil = "2027-03-11",
        Verifier = new() { Signer = new() { Name = "检定员" } },
        StatusUrl = "https://calibration.institute.example/status/Zk3v9Qw1LmN0pR7sT2uXyA",
    };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_receipt_lists_every_item_under_the_order_s_bar_code(bool bilingual)
    {
        var order = OrderOf(30);
        order.Items[2].State = OrderItem.Types.State.Cancelled;

        var pdf = Kept($"receipt-{bilingual}", OrderReceipt.Write(Lab with { Bilingual = bilingual }, order));

        var text = Poppler.Whole(pdf);
        Assert.All(order.Items, item => Assert.Contains(item.Device.Serial, text, StringComparison.Ordinal));
        Assert.Matches("器具数量(Numberofinstruments)?29", text);
        Assert.Contains("已取消", text, StringComparison.Ordinal);
        Assert.Equal(order.Number, Scan(pdf, BarcodeFormat.CODE_128, 100, 0, 110, 30));
    }

    [Fact]
    public void A_label_on_a_roll_is_a_page_of_60_by_40_mm_whose_code_is_read_whatever_its_texts()
    {
        var order = OrderOf(2);
        order.Details.Client.Name = new string('长', 200) + "\n🧪";
        (order.Items[0].SlipNumber, order.Items[0].Device.Name) = ("WT2026-12345-500", "🧪" + new string('W', 300));

        var pdf = Kept(
            "labels-roll",
            LabelFaces.ItemLabels(Lab with { Specimen = true }, new(LabelStock.Roll), order, order.Items)
        );

        var (_, width, height) = Poppler.Cover(pdf, 254);
        Assert.InRange(width, 600, 601);
        Assert.InRange(height, 400, 401);
        Assert.Equal(2, Poppler.Pages(pdf).Length);
        Assert.Equal("WT2026-12345-500", Scan(pdf, BarcodeFormat.CODE_128, 0, 0, 60, 40));
    }

    [Fact]
    public void Each_label_of_a_partly_used_A4_sheet_is_read_within_its_own_place()
    {
        var order = OrderOf(30);

        var pdf = Kept("labels-a4", LabelFaces.ItemLabels(Lab, new(LabelStock.A4, Skip: 2), order, order.Items));

        var page = Poppler.Cover(pdf, DotsPerInch);
        var read = Enumerable
            .Range(0, 21)
            .Select(place =>
                Scan(page, BarcodeFormat.CODE_128, 7.21 + (place % 3 * 66.04), 15.15 + (place / 3 * 38.1), 63.5, 38.1)
            );
        Assert.Equal([null, null, .. order.Items.Take(19).Select(item => item.SlipNumber)], read);
        Assert.Contains("WT2026-0001-30", Poppler.Pages(pdf)[1], StringComparison.Ordinal);
    }

    [Fact]
    public void A_sticker_leads_to_its_item_and_to_its_certificate_s_status()
    {
        Sticker[] stickers = [new(Certificate, "WT2026-0001-07"), new(new(Certificate) { Specimen = true }, "")];

        var pdf = Kept("stickers", LabelFaces.Stickers(Lab, new(LabelStock.Roll), stickers));

        Assert.Equal("WT2026-0001-07", Scan(pdf, BarcodeFormat.CODE_128, 0, 0, 60, 40));
        Assert.Equal(Certificate.StatusUrl, Scan(pdf, BarcodeFormat.QR_CODE, 0, 0, 60, 40));
        var pages = Poppler.Pages(pdf);
        Assert.Contains("检定日期2026-03-12有效期至2027-03-11", pages[0], StringComparison.Ordinal);
        Assert.Equal([false, true], pages.Select(page => page.Contains("样张", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(Kind.Certificate, Verdict.Pass, Status.Valid, true)]
    [InlineData(Kind.Certificate, Verdict.Pass, Status.Expired, false)]
    [InlineData(Kind.Certificate, Verdict.Pass, Status.Withdrawn, false)]
    [InlineData(Kind.Certificate, Verdict.Pass, Status.Replaced, false)]
    [InlineData(Kind.Notice, Verdict.Fail, Status.Valid, false)]
    [InlineData(Kind.CheckReport, Verdict.Pass, Status.Valid, false)]
    [InlineData(Kind.CalibrationCertificate, Verdict.Calibrated, Status.Valid, false)]
    public void Only_a_valid_passed_verification_earns_a_sticker(
        Kind kind,
        Verdict verdict,
        Status status,
        bool earned
    ) =>
        Assert.Equal(
            earned,
            Sticker.IsEarnedBy(
                new()
                {
                    Kind = kind,
                    Verdict = verdict,
                    Status = status,
                }
            )
        );

    [Fact]
    public void A_zip_keeps_the_seals_and_a_file_to_print_has_every_page_and_no_broken_seal()
    {
        var issued = Samples.Files("jjg882-annex-d").Pdf;
        var pages = Poppler.Pages(issued);
        var onePage = OrderReceipt.Write(Lab, OrderOf(1));

        using var zip = new ZipArchive(new MemoryStream(CertificatePacks.Zip([("甲.pdf", issued)])));
        var merged = Kept("merged", CertificatePacks.Merge("WT2026-0001", [issued, issued], twoSided: false));
        var twoSided = CertificatePacks.Merge("WT2026-0001", [onePage, issued], twoSided: true);

        using var unpacked = new MemoryStream();
        using var entry = zip.GetEntry("甲.pdf")!.Open();
        entry.CopyTo(unpacked);
        Assert.True(PdfSeal.Verify(unpacked.ToArray()).Intact);
        Assert.Equal([.. pages, .. pages], Poppler.Pages(merged));
        Assert.DoesNotContain("/ByteRange", Encoding.Latin1.GetString(merged), StringComparison.Ordinal);
        Assert.Equal(0, Poppler.Execute("qpdf", merged, path => ["--check", path]).Status);
        Assert.Equal([Poppler.Whole(onePage), "", .. pages], Poppler.Pages(twoSided));
    }

    [Fact]
    public void Each_customer_s_notice_has_its_own_pages_and_none_of_the_lab_s_reasons()
    {
        RecallLetter[] letters =
        [
            new(
                new() { Name = "甲化工有限公司", Address = "示例市工业路8号" },
                [
                    Entry("A-1", new() { Verdict = Verdict.Fail, VerdictChanges = true }, Decision.Reverify),
                    Entry("A-2", new() { Verdict = Verdict.Pass }, Decision.Stands),
                ]
            ),
            new(new() { Name = "乙电厂" }, [Entry("B-1", null, Decision.Unspecified)]),
        ];

        var pages = Poppler.Pages(Kept("recall", RecallLetters.Write(Lab, new(2026, 5, 6), letters)));

        Assert.Equal(2, pages.Length);
        Assert.Matches("甲化工.*A-1.*应为不合格请重新送检.*A-2.*结论不变证书维持不变", pages[0]);
        Assert.Matches("乙电厂.*B-1.*未重算正在评估", pages[1]);
        Assert.DoesNotMatch("乙电厂|B-1|内部", pages[0]);
        Assert.DoesNotMatch("甲化工|A-1|内部", pages[1]);

        static RecallEntry Entry(string serial, RecomputedResult? again, Decision decision) =>
            new()
            {
                Document = new()
                {
                    Number = "JD2026-7f3a-00012",
                    InstrumentName = "压力变送器",
                    Serial = serial,
                    Date = "2026-03-12",
                    Verdict = Verdict.Pass,
                },
                Recomputed = again,
                Decision = decision,
                Reason = "内部意见",
            };
    }

    private static Order OrderOf(int items) =>
        new()
        {
            Number = "WT2026-0001",
            ReceivedBy = new() { Name = "收发员" },
            Details = new()
            {
                Client = new()
                {
                    Name = "示例石油化工股份有限公司",
                    Address = "示例市工业路8号",
                    CreditCode = "91000000000000000X",
                    Contact = new()
                    {
                        Name = "设备科",
                        Phone = "000-11111111",
                        Email = "plant@customer.example",
                    },
                },
                ReceivedOn = "2026-03-10",
                PromisedOn = "2026-03-20",
            },
            Items =
            {
                Enumerable
                    .Range(1, items)
                    .Select(place => new OrderItem
                    {
                        SlipNumber = $"WT2026-0001-{place:00}",
                        AssetNumber = $"PT-{100 + place}",
                        Device = new()
                        {
                            Name = "压力变送器",
                            Model = "3051TG",
                            Serial = $"00712{place:00}",
                            Range = new()
                            {
                                Lower = 0,
                                Upper = 1.6,
                                Unit = "MPa",
                            },
                        },
                        Details = new()
                        {
                            Service = OrderItemDetails.Types.Service.Verification,
                            Urgent = place == 1,
                            Mandatory = place <= 2,
                            Condition = "完好",
                            Shelf = "A-3",
                        },
                    }),
            },
        };

    /// <summary>Leaves a copy to look at, where a folder is named for screenshots.</summary>
    private static byte[] Kept(string name, byte[] pdf)
    {
        if (Environment.GetEnvironmentVariable("CALIB_TEST_SCREENSHOTS") is { Length: > 0 } folder)
        {
            File.WriteAllBytes(Path.Combine(folder, name + ".pdf"), pdf);
        }

        return pdf;
    }

    private static string? Scan(byte[] pdf, BarcodeFormat format, params double[] box) =>
        Scan(Poppler.Cover(pdf, DotsPerInch), format, box);

    /// <summary>Reads within left, top, width and height in mm, after making each dot black or white as a label printer does.</summary>
    private static string? Scan((byte[] Pixels, int Width, int Height) page, BarcodeFormat format, params double[] box)
    {
        var dots = Array.ConvertAll(box, length => (int)(length * DotsPerInch / 25.4));
        var pixels = Enumerable
            .Range(dots[1], dots[3])
            .SelectMany(row => page.Pixels.Skip((row * page.Width) + dots[0]).Take(dots[2]))
            .Select(grey => grey < 128 ? byte.MinValue : byte.MaxValue);
        var reader = new BarcodeReaderGeneric { Options = { TryHarder = true, PossibleFormats = [format] } };
        return reader.Decode([.. pixels], dots[2], dots[3], RGBLuminanceSource.BitmapFormat.Gray8)?.Text;
    }
}
