using Calibration.Contracts.Reporting;
using Calibration.Documents.Contents;
using Calibration.Metrology.Texts;
using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace Calibration.Documents.Pages;

/// <summary>Draws a whole PDF: its pages, their heads, feet and marks, and its seal.</summary>
internal static class PdfFile
{
    private const string AttachmentName = "dcc.xml";
    private const double HalfHead = (PageFlow.Width / 2) - 6;

    public static byte[] Certificate(Dossier dossier, CertificateBody body, SealKey? key, byte[]? dcc) =>
        Write(dossier, dossier.Say("title"), key, dcc, flow =>
        {
            Cover.Draw(flow.NewPage(), dossier);
            flow.Part(dossier.Say("part.opening"), body.Opening);

            // An opening that ran over leaves most of a page, which the results then share.
            var ranOver = flow.Pages.Count > 2;
            if (!ranOver)
            {
                flow.Close(ReportTexts.Get("overleaf"));
            }

            flow.Part(dossier.Say("part.results"), body.Results, followOn: ranOver);
            flow.Close(ReportTexts.Get("blank"));
        });

    public static byte[] Record(Dossier dossier, IReadOnlyList<ReportSection> sections, SealKey? key) =>
        Write(
            dossier,
            dossier.Say("part.record"),
            key,
            null,
            flow =>
            {
                flow.Part(dossier.Say("part.record"), sections);
                flow.Close(ReportTexts.Get("blank"));
            },
            covered: false
        );

    /// <summary>Has the pages drawn while the fonts are held, and gives the file.</summary>
    public static byte[] Compose(
        string title,
        string author,
        Action<PdfDocument> draw,
        Action<PdfDocument>? seal = null
    )
    {
        lock (Fonts.Gate)
        {
            Fonts.Load();
            using var document = new PdfDocument { Language = "zh-CN" };
            document.Options.CompressContentStreams = true;
            (document.Info.Title, document.Info.Author, document.Info.Creator) = (title, author, "Calibration");
            draw(document);

            using var whole = Checksums.Restored(document);
            seal?.Invoke(whole);
            using var bytes = new MemoryStream();
            whole.Save(bytes, closeStream: false);
            return bytes.ToArray();
        }
    }

    private static byte[] Write(
        Dossier dossier,
        Text title,
        SealKey? key,
        byte[]? dcc,
        Action<PageFlow> draw,
        bool covered = true
    ) =>
        Compose(
            $"{title.Chinese} {dossier.Number.Chinese}",
            dossier.Content.Issuer.InstituteName,
            document =>
            {
                if (dossier.Content.IssuedAt != default)
                {
                    document.Info.CreationDate = dossier.Content.IssuedAt.UtcDateTime;
                }

                using (var flow = new PageFlow(document, dossier.Content.Bilingual))
                {
                    draw(flow);
                    foreach (var (index, page) in flow.Pages.Index())
                    {
                        if (index > 0 || !covered)
                        {
                            Head(page, dossier);
                        }

                        Foot(page, flow.Inline(ReportTexts.Get("page", index + 1, flow.Pages.Count)));
                        if (dossier.Draft || dossier.Content.Specimen)
                        {
                            Mark(page, ReportTexts.Get(dossier.Draft ? "mark.draft" : "mark.specimen"));
                        }
                    }
                }

                if (dcc is not null)
                {
                    document.AddEmbeddedFile(AttachmentName, new MemoryStream(dcc));
                }
            },
            seal: whole =>
            {
                if (key is not null)
                {
                    PdfSeal.Apply(whole, key, title.English, covered ? Cover.SealOnPage : default);
                }
            }
        );

    private static void Head(XGraphics page, Dossier dossier)
    {
        var label = dossier.Say("label.number");
        var number = new Text(
            $"{label.English} {dossier.Number.English}",
            $"{label.Chinese}：{dossier.Number.Chinese}"
        );
        Masthead(page, dossier.Content.Issuer, dossier.Content.Bilingual);
        TextBoxes.Draw(
            page,
            number,
            dossier.Content.Bilingual,
            new(10, Ink.Black),
            new(PageFlow.Left + PageFlow.Width - HalfHead, 36, HalfHead, 30),
            TextLine.Right,
            TextBoxes.Bottom
        );
    }

    /// <summary>The institute's name in the left half of a page's head, and the rule under the head.</summary>
    public static void Masthead(XGraphics page, Issuer issuer, bool bilingual)
    {
        TextBoxes.Draw(
            page,
            Cover.Named(issuer.InstituteName, issuer.InstituteNameEnglish),
            bilingual,
            new(10, Ink.Navy),
            new(PageFlow.Left, 36, HalfHead, 30),
            TextLine.Left,
            TextBoxes.Bottom
        );
        page.DrawLine(new XPen(Ink.Navy, 0.9), PageFlow.Left, 69, PageFlow.Left + PageFlow.Width, 69);
    }

    public static void Foot(XGraphics page, string text) =>
        TextLine.Draw(
            page,
            Typesetter.Wrap(text, new(9, Ink.Black), PageFlow.Width),
            PageFlow.Left,
            790,
            PageFlow.Width,
            TextLine.Centre
        );

    public static void Mark(XGraphics page, Text mark)
    {
        var text = $"{mark.Chinese} {mark.English}";

        // The pale mark may not survive a copier, so the margin says it too.
        TextLine.Draw(
            page,
            Typesetter.Wrap(text, new(9, Ink.Red, Bold: true), PageFlow.Width),
            PageFlow.Left,
            790,
            PageFlow.Width,
            TextLine.Right
        );
        var state = page.Save();
        page.RotateAtTransform(-38, new(PageFlow.PageWidth / 2, PageFlow.PageHeight / 2));
        TextLine.Draw(
            page,
            Typesetter.Wrap(text, new(72, XColor.FromArgb(26, Ink.Red)), 2 * PageFlow.Width),
            0,
            (PageFlow.PageHeight / 2) - 48,
            PageFlow.PageWidth,
            TextLine.Centre
        );
        page.Restore(state);
    }
}
