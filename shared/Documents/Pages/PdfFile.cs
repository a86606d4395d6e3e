using Calibration.Documents.Sheets;
using Calibration.Metrology.Texts;
using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace Calibration.Documents.Pages;

/// <summary>Draws a whole PDF: its pages, their heads, feet and marks, and its seal.</summary>
internal static class PdfFile
{
    private const string AttachmentName = "dcc.xml";

    public static byte[] Certificate(Dossier dossier, CertificateBody body, SealKey? key, byte[]? dcc) =>
        Write(dossier, dossier.Kind.Title(), key, dcc, flow =>
        {
            Cover.Draw(flow.NewPage(), dossier);
            flow.Part(dossier.Say("part.opening"), body.Opening, DocumentTexts.Get("overleaf"));
            flow.Part(dossier.Say("part.results"), body.Results, DocumentTexts.Get("blank"));
        });

    public static byte[] Record(Dossier dossier, IReadOnlyList<Section> sections, SealKey? key) =>
        Write(
            dossier,
            dossier.Say("part.record"),
            key,
            null,
            flow => flow.Part(dossier.Say("part.record"), sections, DocumentTexts.Get("blank")),
            covered: false
        );

    private static byte[] Write(
        Dossier dossier,
        Text title,
        SealKey? key,
        byte[]? dcc,
        Action<Flow> draw,
        bool covered = true
    )
    {
        lock (Fonts.Gate)
        {
            Fonts.Load();
            using var document = new PdfDocument { Language = "zh-CN" };
            document.Options.CompressContentStreams = true;
            (document.Info.Title, document.Info.Author, document.Info.Creator) = (
                $"{title.Chinese} {dossier.Number.Chinese}",
                dossier.Content.Issuer.InstituteName,
                "Calibration"
            );
            if (dossier.Content.IssuedAt != default)
            {
                document.Info.CreationDate = dossier.Content.IssuedAt.UtcDateTime;
            }

            using (var flow = new Flow(document, dossier.Content.Bilingual))
            {
                draw(flow);
                foreach (var (index, page) in flow.Pages.Index())
                {
                    if (index > 0 || !covered)
                    {
                        Head(page, dossier);
                    }

                    Foot(page, flow.Inline(DocumentTexts.Get("page", index + 1, flow.Pages.Count)));
                    Mark(page, dossier);
                }
            }

            if (dcc is not null)
            {
                document.AddEmbeddedFile(AttachmentName, new MemoryStream(dcc));
            }

            using var whole = Checksums.Restored(document);
            if (key is not null)
            {
                PdfSeal.Apply(whole, key, title.English, covered ? Cover.SealOnPage : default);
            }

            using var bytes = new MemoryStream();
            whole.Save(bytes, closeStream: false);
            return bytes.ToArray();
        }
    }

    private static void Head(XGraphics page, Dossier dossier)
    {
        const double Half = (Flow.Width / 2) - 6;
        var (issuer, label, bilingual) = (
            dossier.Content.Issuer,
            dossier.Say("label.number"),
            dossier.Content.Bilingual
        );
        var number = new Text(
            $"{label.English} {dossier.Number.English}",
            $"{label.Chinese}：{dossier.Number.Chinese}"
        );
        Boxes.Draw(
            page,
            Cover.Named(issuer.InstituteName, issuer.InstituteNameEnglish),
            bilingual,
            new(10, Ink.Navy),
            new(Flow.Left, 36, Half, 30),
            Line.Left,
            Boxes.Bottom
        );
        Boxes.Draw(
            page,
            number,
            bilingual,
            new(10, Ink.Black),
            new(Flow.Left + Flow.Width - Half, 36, Half, 30),
            Line.Right,
            Boxes.Bottom
        );
        page.DrawLine(new XPen(Ink.Navy, 0.9), Flow.Left, 69, Flow.Left + Flow.Width, 69);
    }

    private static void Foot(XGraphics page, string text) =>
        Line.Draw(page, Typesetter.Wrap(text, new(9, Ink.Black), Flow.Width), Flow.Left, 790, Flow.Width, Line.Centre);

    private static void Mark(XGraphics page, Dossier dossier)
    {
        if (!dossier.Draft && !dossier.Content.Specimen)
        {
            return;
        }

        var mark = DocumentTexts.Get(dossier.Draft ? "mark.draft" : "mark.specimen");
        var text = $"{mark.Chinese} {mark.English}";

        // The pale mark may not survive a copier, so the margin says it too.
        Line.Draw(
            page,
            Typesetter.Wrap(text, new(9, Ink.Red, Bold: true), Flow.Width),
            Flow.Left,
            790,
            Flow.Width,
            Line.Right
        );
        var state = page.Save();
        page.RotateAtTransform(-38, new(Flow.PageWidth / 2, Flow.PageHeight / 2));
        Line.Draw(
            page,
            Typesetter.Wrap(text, new(72, XColor.FromArgb(26, Ink.Red)), 2 * Flow.Width),
            0,
            (Flow.PageHeight / 2) - 48,
            Flow.PageWidth,
            Line.Centre
        );
        page.Restore(state);
    }
}
