using System.Collections.Concurrent;
using System.Text;
using PdfSharp.Drawing;
using PdfSharp.Fonts;
using PdfSharp.Pdf;

namespace Calibration.Documents.Pages;

/// <summary>
/// The two fonts, loaded once for the process. Bold is drawn by thickening the regular face, which saves a second 15 MB font.
/// PDFsharp's font caches are global, so all drawing and measuring happens under <see cref="Gate"/>.
/// </summary>
internal static class Fonts
{
    public static readonly Lock Gate = new();

    private const string FolderVariable = "CALIB_FONTS";
    private const double MeasuringSize = 100;

    private static readonly FontFace Main = new(
        "LXGWWenKai-Regular.ttf",
        "/usr/share/fonts/truetype/lxgw-wenkai",
        "fonts-lxgw-wenkai"
    );
    private static readonly FontFace Fallback = new(
        "DejaVuSans.ttf",
        "/usr/share/fonts/truetype/dejavu",
        "fonts-dejavu-core"
    );
    private static readonly Dictionary<(FontFace, double, bool), XFont> Sized = [];
    private static readonly ConcurrentDictionary<Rune, Glyph> Glyphs = [];
    private static XGraphics? ruler;

    public static XFont Get(FontFace face, double size, bool bold)
    {
        if (!Sized.TryGetValue((face, size, bold), out var font))
        {
            font = Sized[(face, size, bold)] = new(
                face.File,
                size,
                bold ? XFontStyleEx.Bold : XFontStyleEx.Regular,
                new XPdfFontOptions(PdfFontEncoding.Unicode)
            );
        }

        return font;
    }

    /// <summary>The font that has a character, or null if neither has.</summary>
    public static Glyph? Find(Rune character)
    {
        if (Glyphs.TryGetValue(character, out var known))
        {
            return known;
        }

        using var held = Gate.EnterScope();
        Load();

        // The main font lacks the superscript minus, and an exponent in two fonts would be ragged.
        FontFace[] faces = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹′".Contains(character.ToString(), StringComparison.Ordinal)
            ? [Fallback]
            : [Main, Fallback];
        var face = Array.Find(faces, face =>
            GlyphHelper.GlyphIndexFromCodePoint(character.Value, Get(face, MeasuringSize, false)) != 0
        );
        return face is null
            ? null
            : Glyphs[character] = new(
                face,
                ruler!.MeasureString(character.ToString(), Get(face, MeasuringSize, false)).Width / MeasuringSize
            );
    }

    public static void Load()
    {
        if (ruler is null)
        {
            var folder = Environment.GetEnvironmentVariable(FolderVariable);
            GlobalFontSettings.FontResolver = new Resolver(
                new[] { Main, Fallback }.ToDictionary(face => face.File, face => Locate(face, folder))
            );
            ruler = XGraphics.CreateMeasureContext(new(1000, 1000), XGraphicsUnit.Point, XPageDirection.Downwards);
        }
    }

    internal static string Locate(FontFace face, string? folder)
    {
        var path = Path.Combine(string.IsNullOrEmpty(folder) ? face.Folder : folder, face.File);
        if (!File.Exists(path))
        {
            throw new DocumentException("fonts", DocumentTexts.Get("error.font", path, face.Package, FolderVariable));
        }

        return path;
    }

    private sealed class Resolver(Dictionary<string, string> paths) : IFontResolver
    {
        public FontResolverInfo? ResolveTypeface(string familyName, bool bold, bool italic) =>
            paths.ContainsKey(familyName) ? new(familyName, bold, false) : null;

        public byte[] GetFont(string faceName) => File.ReadAllBytes(paths[faceName]);
    }
}

internal sealed record FontFace(string File, string Folder, string Package);

/// <summary>A character's font, and its width as a fraction of the size.</summary>
internal sealed record Glyph(FontFace Face, double Width);
