using Calibration.Metrology.Texts;
using PdfSharp.Drawing;

namespace Calibration.Documents.Pages;

/// <summary>Sets text in a box of fixed size, where it cannot run over to another page.</summary>
internal static class TextBoxes
{
    public const double Top = 0;
    public const double Middle = 0.5;
    public const double Bottom = 1;

    private const double SmallestSize = 3;

    /// <summary>Wraps the text, and makes it smaller until it fits. Below a readable size the substitute, if there is one, is set instead.</summary>
    public static void Draw(
        XGraphics page,
        Text text,
        bool bilingual,
        TextStyle style,
        XRect box,
        double across,
        double down = Middle,
        Text? substitute = null
    )
    {
        const double ReadableSize = 7;
        for (var size = style.Size; ; size -= 0.5)
        {
            var lines = Typesetter.Wrap(text, bilingual, style with { Size = size }, box.Width);
            var spare = box.Height - lines.Sum(line => line.Height);
            if (spare >= 0 || size <= SmallestSize)
            {
                TextLine.Draw(page, lines, box.X, box.Y + (spare * down), box.Width, across);
                return;
            }

            if (size <= ReadableSize && substitute is not null)
            {
                Draw(page, substitute, bilingual, style, box, across, down);
                return;
            }
        }
    }
}
