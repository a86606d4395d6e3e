using Calibration.Contracts.Api;
using Calibration.Contracts.Reporting;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Documents.Pages;
using Calibration.Metrology.Texts;
using static Calibration.Documents.Papers.Stationery;
using Decision = Calibration.Contracts.V1.RecallEntry.Types.Decision;

namespace Calibration.Documents.Papers;

/// <summary>What a recall has to tell one customer.</summary>
/// <param name="Customer">To whom.</param>
/// <param name="Entries">That customer's documents.</param>
public sealed record RecallLetter(CustomerDetails Customer, IReadOnlyList<RecallEntry> Entries);

/// <summary>A recall's notices. The reasons that staff wrote are the lab's own, and may name others, so none is printed.</summary>
public static class RecallLetters
{
    /// <summary>One file, in which each letter has pages of its own.</summary>
    public static byte[] Write(Stationery lab, DateOnly today, IEnumerable<RecallLetter> letters)
    {
        var title = DocumentTexts.Get("recall.title");
        return PdfFile.Compose(title.Chinese, lab.Issuer.InstituteName, document =>
        {
            foreach (var letter in letters)
            {
                lab.Add(document, title, Sections(lab, today, letter));
            }
        });
    }

    private static List<ReportSection> Sections(Stationery lab, DateOnly today, RecallLetter letter) =>
        [
            Section(
                "recall.to",
                new FactList(
                    Fact("paper.customer", letter.Customer.Name),
                    Fact("paper.address", letter.Customer.Address),
                    Fact("paper.contact", letter.Customer.Contacts.FirstOrDefault()?.Name),
                    Fact("recall.date", today.Iso())
                )
            ),
            Section("recall.why", new ReportParagraph(DocumentTexts.Get("recall.opening", letter.Entries.Count))),
            Section("recall.documents", Table("recall.columns", letter.Entries.Select(Row))),
            Section("recall.asked", new ReportParagraph(DocumentTexts.Get("recall.closing"))),
            Section("recall.from", lab.Imprint()),
        ];

    private static ReportRow Row(RecallEntry entry)
    {
        var document = entry.Document;
        var decision = document.Withdrawn && entry.Decision != Decision.Reverify ? Decision.Withdrawn : entry.Decision;
        return new(
            [
                document.Number,
                document.InstrumentName,
                document.Serial,
                document.Date,
                Glossary.Verdict(document.Verdict),
                Finding(entry.Recomputed),
                DocumentTexts.Get($"recall.{decision}"),
            ],
            Marked: entry.Recomputed?.VerdictChanges == true
        );
    }

    private static Text Finding(RecomputedResult? again) =>
        again switch
        {
            null => DocumentTexts.Get("recall.not_recomputed"),
            { Verdict: Verdict.Unspecified or Verdict.Invalid } => DocumentTexts.Get("recall.unusable"),
            { VerdictChanges: false } => DocumentTexts.Get("recall.unchanged"),
            { Verdict: Verdict.Calibrated } => DocumentTexts.Get("recall.conformity_changes"),
            _ => DocumentTexts.Get("recall.would_be", Glossary.Verdict(again.Verdict)),
        };
}
