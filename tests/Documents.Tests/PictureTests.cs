using System.Text;
using StbImageSharp;

namespace Calibration.Documents.Tests;

public sealed class PictureTests
{
    // Each is a red pixel beside a transparent black one.
    private const string ColourKey =
        "iVBORw0KGgoAAAANSUhEUgAAAAIAAAABCAIAAAB7QOjdAAAABnRSTlMAAAAAAABupgeRAAAADElEQVR4nGP4zwACAAYBAQB/9VxdAAAAAElFTkSuQmCC";
    private const string Palette =
        "iVBORw0KGgoAAAANSUhEUgAAAAIAAAABAQMAAADO7O3JAAAABlBMVEX/AAAAAABBoxIDAAAAAnRSTlP/AOW3MEoAAAAKSURBVHicY3AAAABCAEEpN/TvAAAAAElFTkSuQmCC";
    private const string SixteenBits =
        "iVBORw0KGgoAAAANSUhEUgAAAAIAAAABEAYAAACksqPJAAAAEUlEQVR4nGP4/58BCCAkCAAAMd8D/fxTrKsAAAAASUVORK5CYII=";
    private const string Interlaced =
        "iVBORw0KGgoAAAANSUhEUgAAAAIAAAABCAYAAAGDJU8cAAAAD0lEQVR4nGP4z8AAREAAAA77Af8H0hXtAAAAAElFTkSuQmCC";

    [Theory]
    [InlineData(ColourKey)]
    [InlineData(Palette)]
    [InlineData(SixteenBits)]
    [InlineData(Interlaced)]
    public void What_is_transparent_in_any_kind_of_PNG_becomes_paper(string png)
    {
        var plain = DocumentWriter.ConvertPicture(Convert.FromBase64String(png), "seal");

        Assert.Equal([255, 0, 0, 255, 255, 255], ImageResult.FromMemory(plain).Data);
        Assert.Equal(plain, DocumentWriter.ConvertPicture(plain, "seal"));
    }

    [Fact]
    public void A_large_picture_is_made_smaller_and_keeps_its_shape()
    {
        var page = Poppler.Run("pdftoppm", Samples.Files("jjg882-annex-d").Pdf, path =>
            ["-jpeg", "-l", "1", "-r", "100", "-W", "800", "-H", "600", path]
        );

        var plain = ImageResult.FromMemory(DocumentWriter.ConvertPicture(page, "logo"));

        Assert.Equal((632, 474), (plain.Width, plain.Height));
    }

    [Fact]
    public void The_logo_the_mark_the_handwriting_and_the_seal_are_on_the_cover_without_masks()
    {
        var pdf = Samples.Write(Illustrated()).Pdf;

        var images = Encoding.ASCII.GetString(Poppler.Run("pdfimages", pdf, path => ["-list", "-l", "1", path]));

        Assert.Matches(@"(?s)image +116 +116.*image +90 +90.*image +60 +60.*image +2 +1 ", images);
        Assert.DoesNotContain("mask", images);
        Assert.DoesNotContain("专用章", Poppler.Pages(pdf)[0]);
        Assert.Contains("批准人丙", Poppler.Pages(pdf)[0]);
    }

    [Fact]
    public void A_picture_that_cannot_be_drawn_is_refused_with_its_field()
    {
        var png = Picture("png", 116);
        byte[] huge = [.. png[..16], 0, 1, 0, 0, .. png[20..]];
        byte[][] pictures =
        [
            "<svg/>"u8.ToArray(),
            png[..60],
            png[..(png.Length / 2)],
            huge,
            Picture("jpeg", 116)[..^100],
        ];

        Assert.All(pictures, picture =>
            Assert.Equal(
                "logo",
                Assert.Throws<DocumentException>(() => DocumentWriter.ConvertPicture(picture, "logo")).Field
            )
        );
    }

    internal static DocumentContent Illustrated() =>
        Samples.Content("jjg882-annex-d") with
        {
            Issuer = Samples.Issuer with
            {
                Logo = Picture("png", 116),
                AccreditationMark = Picture("jpeg", 90),
                Seal = Convert.FromBase64String(ColourKey),
            },
            Approver = new("批准人丙", Samples.Now) { Handwriting = Picture("png", 60) },
        };

    private static byte[] Picture(string format, int side) =>
        Poppler.Run("pdftoppm", Samples.Files("jjg882-annex-d").Pdf, path =>
            [$"-{format}", "-l", "1", "-r", "30", "-W", $"{side}", "-H", $"{side}", path]
        );
}
