using System.Buffers.Binary;
using StbImageSharp;
using StbImageWriteSharp;

namespace Calibration.Documents.Pages;

/// <summary>
/// Brings any PNG or JPEG to one form: an opaque 8-bit RGB PNG, laid on white. Readers disagree about masks, palettes and
/// colour keys, and no picture on a page covers anything but paper.
/// </summary>
internal static class PlainPicture
{
    private const int MostBytes = 1024 * 1024;
    private const int LongestSide = 2000;

    // About 350 dots an inch for a seal. Even as noise, so many pixels stay under MostBytes.
    private const double MostPixels = 300_000;

    private static ReadOnlySpan<byte> PngStart => [0x89, 0x50, 0x4E, 0x47, 0x0D, 0x0A, 0x1A, 0x0A];

    public static byte[] From(byte[] upload, string field)
    {
        CheckHeader(upload, field);
        var image = Decode(upload, field);
        var scale = Math.Min(1, Math.Sqrt(MostPixels / (image.Width * image.Height)));
        var width = Math.Max(1, (int)(image.Width * scale));
        var height = Math.Max(1, (int)(image.Height * scale));

        var pixels = new byte[width * height * 3];
        for (var index = 0; index < pixels.Length; index++)
        {
            var (y, x) = Math.DivRem(index / 3, width);
            pixels[index] = MeanOnWhite(
                image,
                Source(x, width, image.Width),
                Source(y, height, image.Height),
                index % 3
            );
        }

        using var png = new MemoryStream();
        new ImageWriter().WritePng(pixels, width, height, StbImageWriteSharp.ColorComponents.RedGreenBlue, png);
        return png.ToArray();
    }

    private static (int From, int To) Source(int place, int size, int sourceSize) =>
        (place * sourceSize / size, (place + 1) * sourceSize / size);

    private static byte MeanOnWhite(ImageResult image, (int From, int To) across, (int From, int To) down, int channel)
    {
        var ink = 0;
        for (var y = down.From; y < down.To; y++)
        {
            for (var x = across.From; x < across.To; x++)
            {
                var pixel = ((y * image.Width) + x) * 4;
                ink += (255 - image.Data[pixel + channel]) * image.Data[pixel + 3] / 255;
            }
        }

        return (byte)(255 - (ink / ((across.To - across.From) * (down.To - down.From))));
    }

    private static ImageResult Decode(byte[] upload, string field)
    {
        try
        {
            // Before decoding: a small file can unpack to a huge picture.
            var size = ImageInfo.FromStream(new MemoryStream(upload))!.Value;
            CheckSize(size.Width, size.Height, field);
            return ImageResult.FromMemory(upload, StbImageSharp.ColorComponents.RedGreenBlueAlpha);
        }
        catch (Exception error) when (error is not DocumentException)
        {
            // The decoder has no exception type of its own for a damaged file.
            throw Damaged(field);
        }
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
            throw TooLarge(field);
        }

        if (png)
        {
            var width = BinaryPrimitives.ReadUInt32BigEndian(bytes[16..]);
            CheckSize(width, BinaryPrimitives.ReadUInt32BigEndian(bytes[20..]), field);
        }
        else if (bytes.LastIndexOf<byte>([0xFF, 0xD9]) <= bytes.LastIndexOf<byte>([0xFF, 0xDA]))
        {
            // A JPEG that was cut short would decode, with grey for what it lacks.
            throw Damaged(field);
        }
    }

    private static void CheckSize(long width, long height, string field)
    {
        if (width is < 1 or > LongestSide || height is < 1 or > LongestSide)
        {
            throw TooLarge(field);
        }
    }

    private static DocumentException TooLarge(string field) =>
        new(field, DocumentTexts.Get("error.imageSize", LongestSide));

    private static DocumentException Damaged(string field) => new(field, DocumentTexts.Get("error.imageDamaged"));
}
