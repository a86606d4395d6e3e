using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Documents.Contents;

/// <summary>The judged items, and what is said of those beyond their limits.</summary>
internal static class ResultSections
{
    /// <summary>The results: every item, the procedure's own sections, the items that are out, and the remarks.</summary>
    public static IEnumerable<ReportSection> Results(Dossier dossier) =>
        new[]
        {
            dossier.Evaluation.Items.Count == 0
                ? null
                : dossier.Section(
                    "items",
                    Items(dossier),
                    dossier.Kind == DocumentKind.Notice ? new ReportParagraph(ReportTexts.Get("failed.unlisted")) : null
                ),
        }
            .Concat(dossier.Report.Sections)
            .Append(
                dossier.FailedItems.Any()
                    ? dossier.Section(
                        "failed",
                        dossier.FailedItems.Select(item => new ReportParagraph(Explain(dossier, item), Strong: true))
                    )
                    : null
            )
            .Append(
                string.IsNullOrWhiteSpace(dossier.Record.Remarks)
                    ? null
                    : dossier.Section("remarks", new ReportParagraph(ReportTexts.Plain(dossier.Record.Remarks)))
            )
            .Append(
                dossier.Conclusion is { } conclusion
                    ? dossier.Section(
                        "conclusion",
                        new ReportParagraph(conclusion, dossier.Kind == DocumentKind.Notice)
                    )
                    : null
            )
            .OfType<ReportSection>();

    private static ReportTable Items(Dossier dossier) =>
        new(
            "items",
            [
                .. "item clause limit value outcome"
                    .Split(' ')
                    .Select(id => new ReportColumn(id, dossier.Say("column." + id))),
            ],
            [
                .. dossier.Evaluation.Items.Select(item =>
                {
                    var (value, limit) = Judged(dossier, item);
                    var beyond = item.Outcome == Item.Types.Outcome.Fail;
                    return new ReportRow(
                        [Name(dossier, item), item.Clause, limit, value, dossier.Outcome(beyond)],
                        Marked: beyond,
                        Id: item.Id
                    );
                }),
                .. dossier.Report.Waived.Select(waived => new ReportRow([
                    waived.Name,
                    null,
                    null,
                    RecordedValues.Outcome(waived.Check),
                    null,
                ])),
            ]
        );

    private static Text Explain(Dossier dossier, Item item)
    {
        var (value, limit) = Judged(dossier, item);
        var wording = dossier.IsCalibration ? "beyond" : "failed";
        return limit is null
            ? ReportTexts.Get(wording + ".check", Name(dossier, item), item.Clause, value.Text)
            : ReportTexts.Get(wording + ".value", Name(dossier, item), item.Clause, value.Text, limit);
    }

    private static Text Name(Dossier dossier, Item item) =>
        dossier.Report.Measures.TryGetValue(item.Id, out var measure)
            ? ReportTexts.Get("aside", dossier.NameOf(item), measure)
            : dossier.NameOf(item);

    private static (ReportCell Value, Figure? Limit) Judged(Dossier dossier, Item item)
    {
        var (value, limit) = dossier.Results.Judged(item);
        var seen = ReportTexts.Get(item.Outcome == Item.Types.Outcome.Fail ? "conformsNot" : "conforms");
        return ((ReportCell?)value ?? new(RecordedValues.Noted(seen, item.Note)), limit);
    }
}
