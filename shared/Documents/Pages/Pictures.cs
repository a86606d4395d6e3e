using PdfSharp.Drawing;
using QRCoder;

namespace Calibration.Documents.Pages;

/// <summary>Logos, seals and the QR code.</summary>
internal static class Pictures
{
    /// <summary>Draws a picture as large as fits in the middle of a box. Release 1.0.0 stored pictures as they came.</summary>
    public static void Draw(XGraphics page, byte[] picture, string field, XRect box)
    {
        var bytes = PlainPicture.From(picture, field);
        using var stream = new MemoryStream(bytes, 0, bytes.Length, writable: false, publiclyVisible: true);
        using var image = XImage.FromStream(stream);
        var scale = Math.Min(box.Width / image.PixelWidth, box.Height / image.PixelHeight);
        var (width, height) = (image.PixelWidth * scale, image.PixelHeight * scale);
        page.DrawImage(image, box.Center.X - (width / 2), box.Center.Y - (height / 2), width, height);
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
}
