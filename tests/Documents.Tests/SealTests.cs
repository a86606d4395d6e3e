using System.Security.Cryptography;
using System.Text;

namespace Calibration.Documents.Tests;

public sealed class SealTests
{
    private static IssuedFiles Files => Samples.Files("jjg59-60mpa-first");

    [Fact]
    public void Pdfsig_accepts_the_seals_of_both_files() => Assert.All([Files.Pdf, Files.OriginalRecord], pdf =>
        {
            var report = Encoding.UTF8.GetString(Poppler.Run("pdfsig", pdf, path => ["-nocert", path]));
            Assert.Contains("Signature is Valid.", report);
            Assert.Contains("Total document signed", report);
            Assert.Contains("Common Name: 示例省计量科学研究院", report);
        });

    [Fact]
    public void Qpdf_finds_no_fault_in_a_sealed_file_or_a_draft()
    {
        var content = PictureTests.Illustrated();
        var files = Samples.Write(content);

        Assert.All([files.Pdf, files.OriginalRecord, DocumentWriter.Draft(content)], pdf =>
            Assert.Equal(0, Poppler.Execute("qpdf", pdf, path => ["--check", path]).Status)
        );
    }

    [Fact]
    public void A_seal_gives_the_SHA256_of_its_certificate()
    {
        var pem = Encoding.ASCII.GetString(Samples.Key.Export());
        var expected = Convert.ToHexStringLower(
            SHA256.HashData(Convert.FromBase64String(pem[PemEncoding.Find(pem).Base64Data]))
        );

        Assert.Equal(expected, Samples.Key.Sha256);
        Assert.Equal((true, expected), PdfSeal.Verify(Files.Pdf));
    }

    [Fact]
    public void A_change_anywhere_breaks_the_seal()
    {
        for (var place = 0; place < Files.Pdf.Length; place += Files.Pdf.Length / 37)
        {
            byte[] changed = [.. Files.Pdf];
            changed[place] ^= 0x41;
            Assert.NotEqual((true, Samples.Key.Sha256), PdfSeal.Verify(changed));
        }
    }

    [Fact]
    public void Bytes_appended_or_cut_off_break_the_seal() =>
        Assert.All<byte[]>(
            [
                [.. Files.Pdf, (byte)'\n'],
                Files.Pdf[..^1],
                [],
                "not a PDF"u8.ToArray(),
            ],
            pdf => Assert.Equal((false, ""), PdfSeal.Verify(pdf))
        );

    [Fact]
    public void An_exported_key_seals_as_the_same_lab_and_another_key_does_not()
    {
        using var same = SealKey.Import(Samples.Key.Export());
        using var other = SealKey.Create("示例省计量科学研究院", Samples.Now);
        var content = Samples.Content("full-pressure-example");

        Assert.Equal((true, Samples.Key.Sha256), PdfSeal.Verify(DocumentWriter.Write(content, same).Pdf));
        Assert.Equal((true, other.Sha256), PdfSeal.Verify(DocumentWriter.Write(content, other).Pdf));
        Assert.NotEqual(Samples.Key.Sha256, other.Sha256);
    }

    [Fact]
    public void What_is_not_a_key_is_refused() =>
        Assert.Equal("sealKey", Assert.Throws<DocumentException>(() => SealKey.Import("a key"u8)).Field);

    [Fact]
    public void The_PDF_carries_the_DCC_byte_for_byte()
    {
        Assert.Equal(Files.Dcc, PdfSeal.Attachment(Files.Pdf));
        Assert.Equal(
            Files.Dcc,
            Poppler.Run("pdfdetach", Files.Pdf, path => ["-savefile", "dcc.xml", "-o", "/dev/stdout", path])
        );
        Assert.Null(PdfSeal.Attachment("not a PDF"u8.ToArray()));
    }

    [Fact]
    public async Task Fifty_issues_at_once_each_get_their_own_sealed_files()
    {
        var content = Samples.Content("full-pressure-example");

        var issued = await Task.WhenAll(
            Enumerable
                .Range(100, 50)
                .Select(number =>
                    Task.Factory.StartNew(
                        () => Samples.Write(content with { Number = $"JZ-{number}" }),
                        default,
                        TaskCreationOptions.LongRunning,
                        TaskScheduler.Default
                    )
                )
        );

        Assert.All(issued, files =>
            Assert.True(PdfSeal.Verify(files.Pdf).Intact && PdfSeal.Verify(files.OriginalRecord).Intact)
        );
        Assert.All(issued, (files, index) =>
            Assert.Contains($">JZ-{100 + index}<", Encoding.UTF8.GetString(PdfSeal.Attachment(files.Pdf)!))
        );
        var alone = Poppler.Whole(Samples.Files("full-pressure-example").Pdf);
        Assert.All([0, 24, 49], index =>
            Assert.Equal(alone.Replace(Samples.Number, $"JZ-{100 + index}"), Poppler.Whole(issued[index].Pdf))
        );
    }
}
