using System.Text;
using System.Text.RegularExpressions;
using Calibration.Contracts.V1;
using Calibration.Services.Tests.Portal;
using Google.Protobuf;
using PuppeteerSharp;
using static Calibration.Contracts.Client.CalibrationClient;

namespace Calibration.Services.Tests.Certificates;

public sealed class PictureTests(Systems systems, Chromium chromium)
{
    [Fact]
    public async Task A_mark_and_handwriting_are_converted_on_upload_and_printed_until_they_are_removed()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        using var folder = new TestFolder();
        await using var tab = await chromium.SignInAsync(lab, lab.Approver, "/reviews");
        await tab.ClickAsync("Handwriting");
        await tab.SeeAsync("Not set");
        var (handwriting, mark) = (await JpegAsync(211), await JpegAsync(157));

        await tab.DropAsync(handwriting);
        await tab.UntilAsync("the handwriting", "() => document.querySelector('img.emblem')?.naturalWidth === 211");
        await tab.ShootAsync("handwriting");
        (
            await Calib.RunAsync(
                lab.System.ClientEnvironment(lab.Administrator.Client.Token!),
                "picture",
                "set",
                "accreditation-mark",
                mark
            )
        ).Succeeded();

        var documents = lab.Administrator.Client.Documents;
        var stored = Assert.Single((await documents.ListHandwritingsAsync(new())).Handwritings);
        var settings = await documents.SetDocumentSettingsAsync(
            new()
            {
                RequestId = NewRequestId(),
                Settings = new() { Phone = "010-00000000" },
            }
        );
        Assert.All([stored.Picture, settings.AccreditationMark], picture => Assert.Equal("PNG"u8, picture.Span[1..4]));
        Assert.Empty((await lab.Checker.Client.Documents.ListHandwritingsAsync(new())).Handwritings);
        Assert.Superset(new HashSet<string> { "157", "211" }, await PictureWidthsAsync());

        await documents.SetHandwritingAsync(new() { RequestId = NewRequestId(), PersonId = stored.PersonId });
        Assert.DoesNotContain("211", await PictureWidthsAsync());
        await Refused.WithAsync(
            "NO_SUCH_MEMBER",
            documents.SetHandwritingAsync(new() { RequestId = NewRequestId(), PersonId = "per_0" })
        );
        await Refused.WithAsync(
            "UNPRINTABLE",
            documents.SetHandwritingAsync(
                new() { RequestId = NewRequestId(), Picture = ByteString.CopyFromUtf8("<svg/>") }
            )
        );

        async Task<string> JpegAsync(int width)
        {
            var path = folder.PathOf($"{width}.jpg");
            await tab.Page.ScreenshotAsync(
                path,
                new()
                {
                    Type = ScreenshotType.Jpeg,
                    Clip = new() { Width = width, Height = 60 },
                }
            );
            return path;
        }

        async Task<HashSet<string>> PictureWidthsAsync()
        {
            var document = await lab.IssueAsync(LabWork.Unique("jjg882-annex-d"));
            var pdf = await documents.DownloadDocumentAsync(new() { Document = document.Id });
            return
            [
                .. Regex
                    .Matches(Encoding.Latin1.GetString(pdf.Content.Span), @"/Width (\d+)")
                    .Select(width => width.Groups[1].Value),
            ];
        }
    }
}
