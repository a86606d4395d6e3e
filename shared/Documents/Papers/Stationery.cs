using Calibration.Contracts.Reporting;
using Calibration.Documents.Pages;
using Calibration.Metrology.Texts;
using PdfSharp.Pdf;

namespace Calibration.Documents.Papers;

/// <summary>What all of a lab's papers have in common. A character that no font has is printed as its code.</summary>
/// <param name="Issuer">Whose they are.</param>
/// <param name="Bilingual">True for Chinese with English. Labels have room for Chinese alone.</param>
/// <param name="Specimen">True to mark each as a specimen.</param>
public sealed record Stationery(Issuer Issuer, bool Bilingual, bool Specimen)
{
    internal static ReportFact Fact(string key, ReportCell? value) => new(key, DocumentTexts.Get(key), value);

    internal static ReportSection Section(string key, params ReportBlock[] blocks) =>
        new(key, DocumentTexts.Get(key), blocks);

    /// <summary>A table whose columns' names are one text, with bars between them.</summary>
    internal static ReportTable Table(string key, IEnumerable<ReportRow> rows)
    {
        var names = DocumentTexts.Get(key);
        var columns = names
            .English.Split('|')
            .Zip(names.Chinese.Split('|'), (english, chinese) => new ReportColumn(english, new(english, chinese)));
        return new(key, [.. columns], [.. rows]);
    }

    /// <summary>Where the lab can be reached.</summary>
    internal FactList Imprint() =>
        new(
            Fact("paper.institute", Cover.IssuerName(Issuer)),
            Fact("paper.address", Issuer.Address),
            Fact("paper.phone", Issuer.Phone)
        );

    /// <summary>Adds one paper on A4 pages of its own, each with the institute's name, its number and any bar code.</summary>
    internal void Add(PdfDocument document, Text title, IReadOnlyList<ReportSection> sections, string? code = null)
    {
        const double Right = PageFlow.Left + PageFlow.Width;
        using var flow = new PageFlow(document, Bilingual);
        flow.Part(title, sections);
        foreach (var (index, page) in flow.Pages.Index())
        {
            PdfFile.Masthead(page, Issuer, Bilingual);
            if (code is not null)
            {
                BarCodes.Draw(page, code, new(Right - 170, 28, 170, 38));
            }

            PdfFile.Foot(page, flow.Inline(ReportTexts.Get("page", index + 1, flow.Pages.Count)));
            if (Specimen)
            {
                PdfFile.Mark(page, ReportTexts.Get("mark.specimen"));
            }
        }
    }
}
