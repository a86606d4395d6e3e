using Calibration.Contracts.Reporting;
using PdfSharp.Drawing;

namespace Calibration.Documents.Pages;

/// <summary>The plain seal of a lab that has given no picture of its own: a ring with its name.</summary>
internal static class Stamp
{
    private const double Arc = 270;
    private const int MostCharacters = 40;

    public static void Draw(XGraphics page, string name, string purpose, XRect box)
    {
        var radius = (box.Width / 2) - 2;
        page.DrawEllipse(new XPen(Ink.Red, 2.2), box.Center.X - radius, box.Center.Y - radius, 2 * radius, 2 * radius);
        string[] characters =
        [
            .. name.ReplaceLineEndings(" ").EnumerateRunes().Select(character => character.ToString()),
        ];
        if (characters.Length <= MostCharacters)
        {
            var step = Math.Min(30, Arc / characters.Length);

            // The letters' feet stand on a smaller circle than their heads, and must not touch there.
            var size = Math.Round(
                Math.Min(14, (radius - 5) * double.DegreesToRadians(step) / (1 + double.DegreesToRadians(step))),
                1
            );
            foreach (var (index, character) in characters.Index())
            {
                var state = page.Save();
                page.RotateAtTransform((index - ((characters.Length - 1) / 2.0)) * step, box.Center);
                TextLine.Draw(
                    page,
                    Typesetter.Wrap(character, new(size, Ink.Red, Bold: true), box.Width),
                    box.X,
                    box.Y + 5,
                    box.Width,
                    TextLine.Centre
                );
                page.Restore(state);
            }
        }

        TextBoxes.Draw(
            page,
            ReportTexts.Plain(purpose),
            false,
            new(10.5, Ink.Red, Bold: true),
            new(box.Center.X - 30, box.Center.Y - 15, 60, 30),
            TextLine.Centre
        );
    }
}
