using System.Globalization;
using Calibration.Cli.Identity;
using Calibration.Cli.Reports;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Cli.LabProcedures;

/// <summary>Procedures, their revisions and their changes in words.</summary>
internal static class ProcedureReports
{
    private static readonly TextCatalog Texts = new(typeof(ProcedureReports).Assembly);

    public static Answer Of(ListLabProceduresResponse list) =>
        Listings.Rows(list, "lab_procedure.list", list.Procedures, (report, procedure) =>
            [
                procedure.Id,
                report[new Text(procedure.Name, procedure.NameZh)],
                StatusOf(procedure, report),
                procedure.Draft is null ? "" : report["lab_procedure.has_draft"],
            ]
        );

    public static Answer Of(LabProcedure procedure, List<Lab> labs, IList<DefinitionFinding>? exampleFailures = null) =>
        new(procedure, report =>
        {
            report
                .Line($"{procedure.Id}  {report[new Text(procedure.Name, procedure.NameZh)]}")
                .Line(StatusOf(procedure, report));
            if (procedure.SharedLabIds.Count > 0)
            {
                var others = string.Join(", ", procedure.SharedLabIds.Select(NameOf));
                report.Line(report["lab_procedure.shared", NameOf(procedure.OwnerLabId), others]);
            }

            if (procedure.Retirement is { } retirement)
            {
                report.Line(
                    report["lab_procedure.retirement", retirement.From, retirement.RetiredBy.Name, retirement.Reason]
                );
            }

            if (procedure.Revisions.Count > 0)
            {
                Listings
                    .Rows(procedure, "lab_procedure.revisions", procedure.Revisions, CellsOf)
                    .Describe(report.Line());
            }

            if (procedure.Draft is { } draft)
            {
                report
                    .Line()
                    .Line(report["lab_procedure.draft", draft.Number, AuthorsOf(draft), draft.Note])
                    .Line("SHA-256 " + draft.Sha256);
                report.Line(
                    report[exampleFailures is [_, ..] ? "lab_procedure.examples_fail" : "lab_procedure.awaits"]
                );
            }

            foreach (var failure in exampleFailures ?? [])
            {
                report.Line("  " + report[Wording(failure)]);
            }

            string NameOf(string id) => labs.Find(lab => lab.Id == id)?.Name ?? id;
        });

    public static Answer Of(ProcedureText text) => new(text, report =>
        {
            report.Line("SHA-256 " + text.Definition.Sha256);
            report.Line(
                report[text.HasComparedWith ? "lab_procedure.compared" : "lab_procedure.first", text.ComparedWith]
            );
            foreach (var line in text.Changes)
            {
                var (sign, number) = line switch
                {
                    { HasNewNumber: false } => ('-', line.OldNumber),
                    { HasOldNumber: false } => ('+', line.NewNumber),
                    _ => (' ', line.NewNumber),
                };
                report.Line(string.Create(CultureInfo.InvariantCulture, $"{sign}{number, 5}  {line.Text}"));
            }
        });

    public static Text Wording(DefinitionFinding finding) =>
        Texts.Get(
            "lab_procedure.finding",
            finding.Line,
            new Text(finding.Cause, finding.CauseZh),
            new Text(finding.Suggestion, finding.SuggestionZh)
        );

    private static string StatusOf(LabProcedure procedure, Report report)
    {
        var inForce = procedure.Revisions.FirstOrDefault(revision => revision.InForce);
        return report[
            procedure.BuiltIn ? "lab_procedure.built_in" : $"lab_procedure.{procedure.Status}",
            inForce?.Number
        ];
    }

    private static string[] CellsOf(Report report, ProcedureRevision revision) =>
        [
            revision.Number.ToString(CultureInfo.InvariantCulture),
            revision.EffectiveFrom,
            AuthorsOf(revision),
            revision.Approver.Name,
            revision.Sha256[..12],
            revision.Note,
        ];

    private static string AuthorsOf(ProcedureRevision revision) =>
        string.Join(", ", revision.Authors.Select(author => author.Name));
}
