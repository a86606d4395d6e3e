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
        var statesConformity = dossier.Evaluation.Conformity != Contracts.V1.Conformity.Unspecified;
        Text?[] statements =
        [
            dossier.Content.Specimen ? ReportTexts.Get("statement.specimen") : null,
            Replacement(dossier),
            dossier.Say("statement.scope"),
            dossier.Say(statesConformity ? "statement.conformity" : "statement.kind"),
            ReportTexts.Get("statement.copies"),
        ];
        var seal = ReportTexts.Get(dossier.Content.StatusUrl.Length > 0 ? "statement.sealAndCode" : "statement.seal");
        Text?[] declared = [StandardsUsed.Traceability(dossier.Record)?.Statement, .. statements, seal];
        var opening = ReportSection.Filled(
            OpeningSections.Instrument(dossier),
            OpeningSections.Basis(dossier),
            StandardsUsed.Section(dossier),
            dossier.Section("conditions", OpeningSections.Conditions(dossier)),
            dossier.Section("statements", declared.OfType<Text>().Select(Numbered))
        );
        return new(opening, [.. statements.OfType<Text>()], ResultSections.Of(dossier));

        static ReportParagraph Numbered(Text text, int index) =>
            new(text with { Chinese = $"({index + 1}) {text.Chinese}" });
    }

    public static Text? Replacement(Dossier dossier) =>
        string.IsNullOrWhiteSpace(dossier.Content.Replaces)
            ? null
            : ReportTexts.Get("statement.replaces", dossier.Content.Replaces);
}
