using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Documents.Sheets;

/// <summary>The judged items, and what is said of those beyond their limits.</summary>
internal static class Findings
{
    /// <summary>The results: every item, the procedure's own sections, the items that are out, and the remarks.</summary>
    public static IEnumerable<Section> Results(Dossier dossier) =>
        new[]
        {
            dossier.Evaluation.Items.Count == 0
                ? null
                : dossier.Section(
                    "items",
                    Items(dossier),
                    dossier.Kind == DocumentKind.Notice ? new Paragraph(DocumentTexts.Get("failed.unlisted")) : null
                ),
        }
            .Concat(dossier.Layout.Results(dossier))
            .Append(
                dossier.FailedItems.Any()
                    ? dossier.Section(
                        "failed",
                        dossier.FailedItems.Select(item => new Paragraph(Explain(dossier, item), Strong: true))
                    )
                    : null
            )
            .Append(
                string.IsNullOrWhiteSpace(dossier.Record.Remarks)
                    ? null
                    : dossier.Section("remarks", new Paragraph(DocumentTexts.Plain(dossier.Record.Remarks)))
            )
            .Append(
                dossier.Conclusion is { } conclusion
                    ? dossier.Section("conclusion", new Paragraph(conclusion, dossier.Kind == DocumentKind.Notice))
                    : null
            )
            .OfType<Section>();

    /// <summary>合格 or 不合格; in a calibration, which has neither, whether the recommendation is met.</summary>
    public static Text Outcome(Dossier dossier, bool beyond) =>
        dossier.Say(beyond ? "outcome.beyond" : "outcome.within");

    public static Column OutcomeColumn(Dossier dossier) => new("outcome", dossier.Say("column.outcome"));

    private static Table Items(Dossier dossier) =>
        new(
            "items",
            [.. "item clause limit value outcome".Split(' ').Select(id => new Column(id, dossier.Say("column." + id)))],
            [
                .. dossier.Evaluation.Items.Select(item =>
                {
                    var (value, limit) = Judged(dossier, item);
                    var beyond = item.Outcome == Item.Types.Outcome.Fail;
                    return new Row(
                        [Name(dossier, item), item.Clause, limit, value, Outcome(dossier, beyond)],
                        Marked: beyond,
                        Id: item.Id
                    );
                }),
                .. dossier
                    .Layout.Waived(dossier.Record)
                    .Select(waived => new Row([waived.Name, null, null, Descriptions.Outcome(waived.Check), null])),
            ]
        );

    private static Text Explain(Dossier dossier, Item item)
    {
        var (value, limit) = Judged(dossier, item);
        var wording = dossier.IsCalibration ? "beyond" : "failed";
        return limit is null
            ? DocumentTexts.Get(wording + ".check", Name(dossier, item), item.Clause, value.Text)
            : DocumentTexts.Get(wording + ".value", Name(dossier, item), item.Clause, value.Text, limit);
    }

    // An item's value is often not the thing that it is named after: that of "area" is a standard deviation.
    private static Text Name(Dossier dossier, Item item) =>
        (
            DocumentTexts.Find($"measure.{dossier.Record.Procedure}.{item.Id}")
            ?? DocumentTexts.Find($"measure.{item.Id}")
        )
            is { } measure
            ? DocumentTexts.Get("aside", dossier.NameOf(item), measure)
            : dossier.NameOf(item);

    private static (Cell Value, Figure? Limit) Judged(Dossier dossier, Item item)
    {
        var beyond = item.Outcome == Item.Types.Outcome.Fail;
        if (!item.HasValue || !item.HasLimit)
        {
            return (new(Descriptions.Noted(DocumentTexts.Get(beyond ? "conformsNot" : "conforms"), item.Note)), null);
        }

        var (value, limit) = Figures.Judged(
            item.Value,
            item.Limit,
            item.LimitIsMinimum,
            beyond,
            item.Unit,
            dossier.Layout.Decimals(dossier, item)
        );
        return (
            new(DocumentTexts.Plain(value.ToString()), value),
            limit with
            {
                Sign = item.LimitIsMinimum ? "≥" : "≤",
            }
        );
    }
}
