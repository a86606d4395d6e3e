using System.Text;
using PdfSharp.Drawing;

namespace Calibration.Documents.Pages;

/// <summary>The documents' few colours. All of them survive a black-and-white copier.</summary>
internal static class Ink
{
    public static readonly XColor Black = XColor.FromArgb(17, 17, 17);
    public static readonly XColor Grey = XColor.FromArgb(85, 85, 85);
    public static readonly XColor Navy = XColor.FromArgb(23, 52, 98);
    public static readonly XColor Red = XColor.FromArgb(190, 22, 28);
    public static readonly XColor Rule = XColor.FromArgb(120, 130, 146);
    public static readonly XColor Shade = XColor.FromArgb(238, 242, 248);
}

/// <summary>A size in points, a colour and a weight.</summary>
internal sealed record TextStyle(double Size, XColor Colour, bool Bold = false, bool Struck = false)
{
    /// <summary>The style of the English under a Chinese text.</summary>
    public TextStyle English =>
        this with
        {
            Size = Math.Round(Math.Min(Size * 0.78, 7 + (Size * 0.22)), 1),
            Bold = false,
            Colour = Colour == Ink.Black ? Ink.Grey : Colour,
        };
}

/// <summary>One line of text, ready to draw.</summary>
internal sealed record TextLine(List<ShapedLetter> Letters, TextStyle Style)
{
    public const double Left = 0;
    public const double Centre = 0.5;
    public const double Right = 1;

    public double Width { get; } = Letters.Sum(letter => letter.Width);

    public double Height => Style.Size * 1.32;

    /// <summary>Draws lines one under another in a box of the given width, and returns where the last one ends.</summary>
    public static double Draw(
        XGraphics page,
        IEnumerable<TextLine> lines,
        double left,
        double top,
        double width,
        double align
    )
    {
        foreach (var line in lines)
        {
            line.Draw(page, left + ((width - line.Width) * align), top + line.Style.Size);
            top += line.Height;
        }

        return top;
    }

    public void Draw(XGraphics page, double left, double baseline)
    {
        var brush = new XSolidBrush(Style.Colour);
        var x = left;
        for (var start = 0; start < Letters.Count; )
        {
            var first = Letters[start];
            var run = Letters
                .Skip(start)
                .TakeWhile(letter => ReferenceEquals(letter.Font, first.Font) && letter.Drop == first.Drop)
                .ToList();
            DrawRun(
                page,
                string.Concat(run.Select(letter => letter.Text)),
                first.Font,
                brush,
                new(x, baseline + first.Drop)
            );
            x += run.Sum(letter => letter.Width);
            start += run.Count;
        }

        if (Style.Struck && Width > 0)
        {
            page.DrawLine(
                new XPen(Ink.Red, 0.6),
                left - 1.5,
                baseline - (Style.Size * 0.33),
                x + 1.5,
                baseline - (Style.Size * 0.33)
            );
        }
    }

    private static void DrawRun(XGraphics page, string text, XFont font, XBrush brush, XPoint origin)
    {
        if (!text.Any(char.IsSurrogate))
        {
            page.DrawString(text, font, brush, origin);
            return;
        }

        // PDFsharp draws a character above U+FFFF well, but maps it back to another, which a search or a copy would then get.
        // Saving and restoring the state ends any open text object, so that the marks nest properly.
        var outer = page.Save();
        page.Internals.ContentStringBuilder!.Append("/Span<</ActualText<FEFF")
            .Append(Convert.ToHexString(Encoding.BigEndianUnicode.GetBytes(text)))
            .Append(">>> BDC\n");
        var inner = page.Save();
        page.DrawString(text, font, brush, origin);
        page.Restore(inner);
        page.Internals.ContentStringBuilder.Append("EMC\n");
        page.Restore(outer);
    }
}
