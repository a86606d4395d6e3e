using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Documents.Contents;

/// <summary>The results: every item, the procedure's own sections, what limits them, and the conclusion.</summary>
internal static class ResultSections
{
    public static List<ReportSection> Of(Dossier dossier)
    {
        var remarks = dossier.Record.Remarks;
        return ReportSection.Filled([
            ItemTable.Section(dossier),
            .. dossier.Report.Sections,
            ItemTable.Failures(dossier),
            dossier.Section("limitations", Warnings(dossier, printed: true)),
            string.IsNullOrWhiteSpace(remarks)
                ? null
                : dossier.Section("remarks", new ReportParagraph(ReportTexts.Plain(remarks))),
            ConformitySection(dossier),
            ConclusionSection(dossier),
        ]);
    }

    /// <summary>The warnings that limit what the document says, or else the others.</summary>
    public static IEnumerable<ReportParagraph> Warnings(Dossier dossier, bool printed) =>
        dossier
            .Evaluation.Warnings.Where(warning => warning.Printed == printed)
            .Select(warning => new ReportParagraph(new(warning.Message, warning.MessageZh)));

    /// <summary>A calibration's statement of conformity, with its decision rule; null if it makes none.</summary>
    public static (Text Statement, Text Rule, bool Conforms)? StatedConformity(Dossier dossier)
    {
        if (dossier.Evaluation.Conformity == Conformity.Unspecified)
        {
            return null;
        }

        var conforms = dossier.Evaluation.Conformity == Conformity.Conforms;
        var statement = ReportTexts.Get(conforms ? "conformity.all" : "conformity.notAll");
        return (statement, ReportTexts.Get($"rule.{dossier.Record.DecisionRule}"), conforms);
    }

    private static ReportSection? ConformitySection(Dossier dossier) =>
        StatedConformity(dossier) is { } stated
            ? dossier.Section(
                "conformity",
                new ReportParagraph(stated.Statement, !stated.Conforms),
                new ReportParagraph(stated.Rule)
            )
            : null;

    private static ReportSection? ConclusionSection(Dossier dossier)
    {
        if (dossier.Conclusion is not { } conclusion)
        {
            return null;
        }

        var failed = dossier.Kind == DocumentKind.Notice;
        var wasBeyond = !failed && dossier.Evaluation.AsFoundPoints.Any(point => point.BeyondLimit);
        return dossier.Section(
            "conclusion",
            new ReportParagraph(conclusion, Strong: failed),
            wasBeyond ? new ReportParagraph(ReportTexts.Get("conclusion.asFound"), Strong: true) : null
        );
    }
}
