using Calibration.Contracts.Reporting;
using Calibration.Metrology.Texts;

namespace Calibration.Documents.Contents;

/// <summary>The inside of a certificate, notice or report.</summary>
/// <param name="Opening">The page after the cover: what was measured, by what, where, and the statements.</param>
/// <param name="Statements">What the institute declares.</param>
/// <param name="Results">The pages of results.</param>
internal sealed record CertificateBody(
    IReadOnlyList<ReportSection> Opening,
    IReadOnlyList<Text> Statements,
    IReadOnlyList<ReportSection> Results
)
{
    public static CertificateBody Of(Dossier dossier)
    {
        Text?[] statements =
        [
            dossier.Content.Specimen ? ReportTexts.Get("statement.specimen") : null,
            Replacement(dossier),
            dossier.Say("statement.scope"),
            dossier.Say("statement.kind"),
            ReportTexts.Get("statement.copies"),
        ];
        var seal = ReportTexts.Get(dossier.Content.StatusUrl.Length > 0 ? "statement.sealAndCode" : "statement.seal");
        ReportSection[] opening =
        [
            OpeningSections.Instrument(dossier),
            OpeningSections.Basis(dossier),
            OpeningSections.Standards(dossier),
            dossier.Section("conditions", OpeningSections.Conditions(dossier)),
            dossier.Section(
                "statements",
                statements
                    .Append(seal)
                    .OfType<Text>()
                    .Select(
                        (text, index) => new ReportParagraph(text with { Chinese = $"({index + 1}) {text.Chinese}" })
                    )
            ),
        ];
        return new(opening, [.. statements.OfType<Text>()], [.. ResultSections.Results(dossier)]);
    }

    public static Text? Replacement(Dossier dossier) =>
        string.IsNullOrWhiteSpace(dossier.Content.Replaces)
            ? null
            : ReportTexts.Get("statement.replaces", dossier.Content.Replaces);
}
