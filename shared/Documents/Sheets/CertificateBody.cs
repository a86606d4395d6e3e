using Calibration.Metrology.Texts;

namespace Calibration.Documents.Sheets;

/// <summary>The inside of a certificate, notice or report.</summary>
/// <param name="Opening">The page after the cover: what was measured, by what, where, and the statements.</param>
/// <param name="Statements">What the institute declares.</param>
/// <param name="Results">The pages of results.</param>
internal sealed record CertificateBody(
    IReadOnlyList<Section> Opening,
    IReadOnlyList<Text> Statements,
    IReadOnlyList<Section> Results
)
{
    public static CertificateBody Of(Dossier dossier)
    {
        Text?[] statements =
        [
            dossier.Content.Specimen ? DocumentTexts.Get("statement.specimen") : null,
            Replacement(dossier),
            dossier.Say("statement.scope"),
            dossier.Say("statement.kind"),
            DocumentTexts.Get("statement.copies"),
        ];
        var seal = DocumentTexts.Get(dossier.Content.StatusUrl.Length > 0 ? "statement.sealAndCode" : "statement.seal");
        Section[] opening =
        [
            Heading.Instrument(dossier),
            Heading.Basis(dossier),
            Heading.Standards(dossier),
            dossier.Section("conditions", Heading.Conditions(dossier)),
            dossier.Section(
                "statements",
                statements
                    .Append(seal)
                    .OfType<Text>()
                    .Select((text, index) => new Paragraph(text with { Chinese = $"({index + 1}) {text.Chinese}" }))
            ),
        ];
        return new(opening, [.. statements.OfType<Text>()], [.. Findings.Results(dossier)]);
    }

    public static Text? Replacement(Dossier dossier) =>
        string.IsNullOrWhiteSpace(dossier.Content.Replaces)
            ? null
            : DocumentTexts.Get("statement.replaces", dossier.Content.Replaces);
}
