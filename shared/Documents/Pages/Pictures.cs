using System.Buffers.Binary;
using PdfSharp.Drawing;
using PdfSharp.Pdf;
using QRCoder;

namespace Calibration.Documents.Pages;

/// <summary>Logos, seals and the QR code.</summary>
internal static class Pictures
{
    private const int MostBytes = 1024 * 1024;
    private const int MostPixels = 2000;

    private static ReadOnlySpan<byte> PngStart => [0x89, 0x50, 0x4E, 0x47, 0x0D, 0x0A, 0x1A, 0x0A];

    /// <summary>Refuses a picture that cannot be drawn, by drawing it.</summary>
    public static void Check(byte[] bytes, string field)
    {
        using var held = Fonts.Gate.EnterScope();
        using var document = new PdfDocument();
        using var page = XGraphics.FromPdfPage(document.AddPage());
        Draw(page, bytes, field, new(0, 0, 10, 10));
    }

    /// <summary>Draws a picture as large as fits in the middle of a box.</summary>
    public static void Draw(XGraphics page, byte[] bytes, string field, XRect box)
    {
        CheckHeader(bytes, field);
        try
        {
            using var stream = new MemoryStream(bytes, 0, bytes.Length, writable: false, publiclyVisible: true);
            using var image = XImage.FromStream(stream);
            CheckSize(image.PixelWidth, image.PixelHeight, field);
            var scale = Math.Min(box.Width / image.PixelWidth, box.Height / image.PixelHeight);
            var (width, height) = (image.PixelWidth * scale, image.PixelHeight * scale);
            page.DrawImage(image, box.Center.X - (width / 2), box.Center.Y - (height / 2), width, height);
        }
        catch (Exception error) when (error is not DocumentException)
        {
            // The decoders have no exception type of their own for a damaged file.
            throw new DocumentException(field, DocumentTexts.Get("error.imageDamaged"));
        }
    }

    /// <summary>Draws a QR code as shapes, so that it is sharp at any size. The box includes its quiet zone.</summary>
    public static void DrawCode(XGraphics page, string url, XRect box)
    {
        using var code = QRCodeGenerator.GenerateQrCode(url, QRCodeGenerator.ECCLevel.M);
        var module = box.Width / code.ModuleMatrix.Count;
        var path = new XGraphicsPath { FillMode = XFillMode.Winding };
        foreach (var (y, row) in code.ModuleMatrix.Index())
        {
            for (var x = 0; x < row.Length; x++)
            {
                var start = x;
                while (x < row.Length && row[x])
                {
                    x++;
                }

                if (x > start)
                {
                    path.AddRectangle(box.X + (start * module), box.Y + (y * module), (x - start) * module, module);
                }
            }
        }

        page.DrawPath(XBrushes.Black, path);
    }

    private static void CheckHeader(ReadOnlySpan<byte> bytes, string field)
    {
        var png = bytes.Length > 32 && bytes.StartsWith(PngStart);
        if (!png && bytes is not [0xFF, 0xD8, 0xFF, ..])
        {
            throw new DocumentException(field, DocumentTexts.Get("error.imageFormat"));
        }

        if (bytes.Length > MostBytes)
        {
            throw new DocumentException(field, DocumentTexts.Get("error.imageSize", MostPixels));
        }

        if (png)
        {
            // Before decoding: a small file can unpack to a huge picture.
            CheckSize(
                BinaryPrimitives.ReadUInt32BigEndian(bytes[16..]),
                BinaryPrimitives.ReadUInt32BigEndian(bytes[20..]),
                field
            );
        }

        // Neither an interlaced PNG nor a JPEG that was cut short is sure to fail here; it would show only in the reader.
        if (png ? bytes[28] != 0 : bytes.LastIndexOf<byte>([0xFF, 0xD9]) <= bytes.LastIndexOf<byte>([0xFF, 0xDA]))
        {
            throw new DocumentException(field, DocumentTexts.Get("error.imageDamaged"));
        }
    }

    private static void CheckSize(long width, long height, string field)
    {
        if (width is < 1 or > MostPixels || height is < 1 or > MostPixels)
        {
            throw new DocumentException(field, DocumentTexts.Get("error.imageSize", MostPixels));
        }
    }
}
