using Calibration.Contracts.Reporting;
using Calibration.Documents.Pages;
using PdfSharp.Drawing;
using ZXing.OneD;

namespace Calibration.Documents.Papers;

/// <summary>Code 128, which every hand scanner reads.</summary>
internal static class BarCodes
{
    /// <summary>0.25 mm, which is two whole dots of a 203 dpi label printer and three of a 300 dpi one.</summary>
    private const double Module = 0.25 * LabelSheets.Millimetre;

    private const double CaptionHeight = 11;

    /// <summary>Draws the bars in the middle of a box, with their text under them. The paper beside them must be blank.</summary>
    public static void Draw(XGraphics page, string code, XRect box)
    {
        var dark = new Code128Writer().encode(code);
        var module = Math.Min(Module, box.Width / dark.Length);
        var left = Math.Round((box.Center.X - (module * dark.Length / 2)) / module) * module;
        var bars = new XGraphicsPath { FillMode = XFillMode.Winding };
        for (var start = Array.IndexOf(dark, true); start >= 0; )
        {
            var width = dark.Skip(start).TakeWhile(isDark => isDark).Count();
            bars.AddRectangle(left + (start * module), box.Y, width * module, box.Height - CaptionHeight);
            start = Array.IndexOf(dark, true, start + width);
        }

        page.DrawPath(XBrushes.Black, bars);
        TextBoxes.Draw(
            page,
            ReportTexts.Plain(code),
            bilingual: false,
            new(8, XColors.Black),
            new(box.X, box.Bottom - CaptionHeight, box.Width, CaptionHeight),
            TextLine.Centre
        );
    }
}
