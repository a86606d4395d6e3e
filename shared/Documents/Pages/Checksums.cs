using System.IO.Compression;
using PdfSharp.Pdf;
using PdfSharp.Pdf.IO;

namespace Calibration.Documents.Pages;

/// <summary>PDFsharp leaves the Adler-32 checksum off each stream that it compresses, which strict readers report as damage.</summary>
internal static class Checksums
{
    private const int ZlibHeaderLength = 2;

    /// <summary>A copy of a document with whole streams. Fonts are compressed only on saving, so it is saved and read again.</summary>
    public static PdfDocument Restored(PdfDocument document)
    {
        var saved = new MemoryStream();
        document.Save(saved, closeStream: false);
        var copy = PdfReader.Open(saved, PdfDocumentOpenMode.Modify);
        copy.Options.CompressContentStreams = false;
        foreach (var part in copy.Internals.GetAllObjects().OfType<PdfDictionary>())
        {
            if (part.Stream is { } stream && part.Elements["/Filter"] is PdfName { Value: "/FlateDecode" })
            {
                stream.Value = Recompressed(stream.Value);
            }
        }

        return copy;
    }

    private static byte[] Recompressed(byte[] cut)
    {
        var deflated = new MemoryStream(cut, ZlibHeaderLength, cut.Length - ZlibHeaderLength);
        using var content = new DeflateStream(deflated, CompressionMode.Decompress);
        using var whole = new MemoryStream();
        using (var zlib = new ZLibStream(whole, CompressionLevel.Optimal))
        {
            content.CopyTo(zlib);
        }

        return whole.ToArray();
    }
}
