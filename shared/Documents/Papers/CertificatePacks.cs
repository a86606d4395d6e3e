using System.IO.Compression;
using PdfSharp.Pdf;
using PdfSharp.Pdf.IO;

namespace Calibration.Documents.Papers;

/// <summary>Puts issued PDFs into one file.</summary>
public static class CertificatePacks
{
    /// <summary>Each file byte for byte, so that its seal holds.</summary>
    public static byte[] Zip(IEnumerable<(string Name, byte[] Pdf)> files)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var (name, pdf) in files)
            {
                using var entry = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
                entry.Write(pdf);
            }
        }

        return bytes.ToArray();
    }

    /// <summary>All their pages, to print. A seal covers the bytes of one file, so none survives; its picture does.</summary>
    /// <param name="subject">What they are of, for the file's title.</param>
    /// <param name="pdfs">The documents.</param>
    /// <param name="twoSided">True to begin each document on a sheet of its own when both sides are printed.</param>
    public static byte[] Merge(string subject, IEnumerable<byte[]> pdfs, bool twoSided)
    {
        using var merged = new PdfDocument { Language = "zh-CN" };
        (merged.Info.Title, merged.Info.Creator) = (DocumentTexts.Get("pack.title", subject).Chinese, "Calibration");
        foreach (var pdf in pdfs)
        {
            if (twoSided && merged.PageCount % 2 == 1)
            {
                var blank = merged.AddPage();
                (blank.Width, blank.Height) = (merged.Pages[0].Width, merged.Pages[0].Height);
            }

            using var source = PdfReader.Open(new MemoryStream(pdf), PdfDocumentOpenMode.Import);
            foreach (var page in source.Pages)
            {
                // The signature's field would come along, and a reader would report it as broken.
                page.Elements.Remove("/Annots");
                merged.AddPage(page);
            }
        }

        using var bytes = new MemoryStream();
        merged.Save(bytes, closeStream: false);
        return bytes.ToArray();
    }
}
