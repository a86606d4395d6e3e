using System.Globalization;
using Calibration.Contracts.Reporting;
using Calibration.Documents.Contents;
using Calibration.Metrology.Texts;
using PdfSharp.Drawing;

namespace Calibration.Documents.Pages;

/// <summary>The first page. Each thing has its fixed place, and a long text is set smaller to stay in it.</summary>
internal static class Cover
{
    private const double Left = 84;
    private const double Width = PageFlow.PageWidth - (2 * Left);
    private const double LabelWidth = 104;

    private static readonly XRect SealBox = new(Left + 4, 532, 112, 112);

    /// <summary>The seal's place in the PDF's own coordinates, which rise from the foot of the page.</summary>
    public static XRect SealOnPage =>
        new(SealBox.X, PageFlow.PageHeight - SealBox.Bottom, SealBox.Width, SealBox.Height);

    public static Text Named(string chinese, string english) =>
        new(string.IsNullOrWhiteSpace(english) ? chinese : english, chinese);

    /// <summary>The institute with its lab.</summary>
    public static Text IssuerName(Issuer issuer) =>
        Named(
            $"{issuer.InstituteName} {issuer.LabName}".Trim(),
            issuer.InstituteNameEnglish.Length == 0
                ? ""
                : $"{issuer.InstituteNameEnglish}, {issuer.LabNameEnglish}".TrimEnd(' ', ',')
        );

    public static void Draw(XGraphics page, Dossier dossier)
    {
        page.DrawRectangle(new XPen(Ink.Navy, 1.8), 30, 30, PageFlow.PageWidth - 60, PageFlow.PageHeight - 60);
        page.DrawRectangle(new XPen(Ink.Navy, 0.5), 34.5, 34.5, PageFlow.PageWidth - 69, PageFlow.PageHeight - 69);
        Titles(page, dossier);
        Particulars(page, dossier);
        Signatures(page, dossier);
        Dates(page, dossier);
        Imprint(page, dossier);
    }

    private static void Titles(XGraphics page, Dossier dossier)
    {
        var (issuer, bilingual) = (dossier.Content.Issuer, dossier.Content.Bilingual);
        var top = 76;
        if (issuer.Logo is { Length: > 0 } logo)
        {
            Pictures.Draw(page, logo, "issuer.logo", new((PageFlow.PageWidth - 180) / 2, 48, 180, 48));
            top = 99;
        }

        if (issuer.AccreditationMark is { Length: > 0 } mark)
        {
            Pictures.Draw(page, mark, "issuer.accreditationMark", new(PageFlow.Left, 48, 130, 48));
            top = 99;
        }

        TextBoxes.Draw(
            page,
            Named(issuer.InstituteName, issuer.InstituteNameEnglish),
            bilingual,
            new(23, Ink.Navy, Bold: true),
            new(PageFlow.Left, top, PageFlow.Width, 52),
            TextLine.Centre
        );
        var title = dossier.Say("title");
        TextBoxes.Draw(
            page,
            title with
            {
                Chinese = string.Join(' ', title.Chinese.ToCharArray()),
            },
            bilingual,
            new(36, Ink.Navy, Bold: true),
            new(PageFlow.Left, 153, PageFlow.Width, 70),
            TextLine.Centre
        );
        var label = dossier.Say("label.number");
        TextBoxes.Draw(
            page,
            new($"{label.English} {dossier.Number.English}", $"{label.Chinese}：{dossier.Number.Chinese}"),
            bilingual,
            new(12, Ink.Black),
            new(Left, 225, Width, 30),
            TextLine.Centre
        );
        if (CertificateBody.Replacement(dossier) is { } replacement)
        {
            TextBoxes.Draw(
                page,
                replacement,
                bilingual,
                new(9, Ink.Red),
                new(Left, 255, Width, 22),
                TextLine.Centre,
                TextBoxes.Top
            );
        }
    }

    private static void Particulars(XGraphics page, Dossier dossier)
    {
        var (record, device) = (dossier.Record, dossier.Record.Instrument);
        var conclusion =
            dossier.Kind != DocumentKind.Notice
                ? dossier.Conclusion
                : ReportTexts.Get(
                    "aside",
                    dossier.Conclusion,
                    ReportTexts.Join("; ", "、", dossier.FailedItems.Select(dossier.NameOf))
                );
        (string Label, ReportCell? Value)[] rows =
        [
            ("customer", record.Customer),
            ("name", dossier.InstrumentName),
            ("model", device.Model),
            ("serial", device.Serial),
            ("manufacturer", device.Manufacturer),
            ("basis", dossier.Report.Basis),
            conclusion is null ? ("range", RecordedValues.Range(device.Range)) : ("conclusion", conclusion),
        ];
        foreach (var (index, (label, value)) in rows.Index())
        {
            var style =
                label != "conclusion"
                    ? new TextStyle(13, Ink.Black)
                    : new(13, dossier.Kind == DocumentKind.Notice ? Ink.Red : Ink.Black, Bold: true);
            Field(
                page,
                dossier,
                label,
                value?.Text ?? ReportTexts.Plain("/"),
                style,
                new(Left, 274 + (index * 35), Width, 35),
                LabelWidth
            );
        }
    }

    private static void Signatures(XGraphics page, Dossier dossier)
    {
        var content = dossier.Content;
        (string Label, Signatory? Who)[] rows =
        [
            ("approver", content.Approver),
            ("checker", content.Checker),
            ("verifier", content.Verifier),
        ];
        foreach (var (index, (label, who)) in rows.Index())
        {
            var box = new XRect(Left + Width - 264, 536 + (index * 35), 264, 35);
            if (who?.Handwriting is { Length: > 0 } handwriting)
            {
                Pictures.Draw(page, handwriting, label + ".handwriting", new(box.Right - 96, box.Y + 2, 96, 31));
                page.DrawLine(new XPen(Ink.Rule, 0.6), box.Right - 98, box.Bottom, box.Right, box.Bottom);
                box.Width -= 98;
            }

            Field(page, dossier, label, ReportTexts.Plain(who?.Name ?? ""), new(13, Ink.Black), box, 68);
        }

        if (dossier.Draft)
        {
            TextBoxes.Draw(
                page,
                ReportTexts.Get("cover.sealPlace"),
                content.Bilingual,
                new(10, Ink.Grey),
                SealBox,
                TextLine.Centre
            );
        }
        else if (content.Issuer.Seal is { Length: > 0 } seal)
        {
            Pictures.Draw(page, seal, "issuer.seal", SealBox);
        }
        else
        {
            Stamp.Draw(page, content.Issuer.InstituteName, dossier.Say("cover.stamp").Chinese, SealBox);
        }
    }

    private static void Dates(XGraphics page, Dossier dossier)
    {
        var issued = dossier.Draft ? "" : dossier.Content.IssuedOn.ToString("O", CultureInfo.InvariantCulture);
        (string Label, string Date)[] dates =
        [
            ("date", dossier.Record.Date),
            ("due", dossier.DueDate),
            ("issued", issued),
        ];
        dates = [.. dates.Where(entry => entry.Date.Length > 0)];
        foreach (var (index, (label, date)) in dates.Index())
        {
            var (width, name) = (Width / dates.Length, dossier.Say("label." + label));
            var heading = dossier.Content.Bilingual ? $"{name.Chinese} {name.English}" : name.Chinese;
            TextBoxes.Draw(
                page,
                ReportTexts.Plain(heading),
                false,
                new(dossier.Content.Bilingual ? 9 : 11, Ink.Navy),
                new(Left + (index * width), 660, width, 16),
                TextLine.Centre
            );
            TextBoxes.Draw(
                page,
                ReportTexts.Plain($"{date[..4]} 年 {date[5..7]} 月 {date[8..]} 日"),
                false,
                new(13, Ink.Black),
                new(Left + (index * width), 677, width, 20),
                TextLine.Centre
            );
        }
    }

    private static void Imprint(XGraphics page, Dossier dossier)
    {
        const double Top = 710;
        const double Code = 68;
        var (issuer, bilingual) = (dossier.Content.Issuer, dossier.Content.Bilingual);
        page.DrawLine(new XPen(Ink.Navy, 0.7), PageFlow.Left, Top, PageFlow.Left + PageFlow.Width, Top);
        var lab = bilingual ? $"{issuer.LabName} {issuer.LabNameEnglish}".Trim() : issuer.LabName;
        (string Label, string Value)[] lines =
        [
            ("authorisation", issuer.AuthorisationNumber),
            ("lab", lab),
            ("address", issuer.Address),
            ("phone", issuer.Phone),
        ];
        var text = lines
            .Where(line => !string.IsNullOrWhiteSpace(line.Value))
            .Select(line =>
            {
                var label = ReportTexts.Get("cover." + line.Label);
                return $"{label.Chinese}{(bilingual ? " " + label.English : "")}：{line.Value}";
            });
        TextBoxes.Draw(
            page,
            ReportTexts.Plain(string.Join('\n', text)),
            false,
            new(9.5, Ink.Black),
            new(PageFlow.Left, Top + 5, PageFlow.Width - Code - 70, Code),
            TextLine.Left
        );
        if (!dossier.Draft && dossier.Content.StatusUrl.Length > 0)
        {
            var box = new XRect(PageFlow.Left + PageFlow.Width - Code, Top + 5, Code, Code);
            Pictures.DrawCode(page, dossier.Content.StatusUrl, box);
            page.PdfPage!.AddWebLink(
                new(new XRect(box.X, PageFlow.PageHeight - box.Bottom, Code, Code)),
                dossier.Content.StatusUrl
            );
            TextBoxes.Draw(
                page,
                ReportTexts.Get("cover.scan"),
                bilingual,
                new(8.5, Ink.Grey),
                new(box.X - 62, box.Y, 60, Code),
                TextLine.Right
            );
        }
    }

    private static void Field(
        XGraphics page,
        Dossier dossier,
        string label,
        Text value,
        TextStyle style,
        XRect box,
        double labelWidth
    )
    {
        var bilingual = dossier.Content.Bilingual;
        TextBoxes.Draw(
            page,
            dossier.Say("label." + label),
            bilingual,
            new(bilingual ? 12 : 13, Ink.Navy),
            new(box.X, box.Y, labelWidth - 4, box.Height),
            TextLine.Left,
            TextBoxes.Bottom
        );
        TextBoxes.Draw(
            page,
            value,
            bilingual,
            style,
            new(box.X + labelWidth, box.Y + 1, box.Width - labelWidth, box.Height - 2),
            TextLine.Centre,
            TextBoxes.Bottom,
            ReportTexts.Get("cover.inside")
        );
        page.DrawLine(new XPen(Ink.Rule, 0.6), box.X + labelWidth, box.Bottom, box.Right, box.Bottom);
    }
}
