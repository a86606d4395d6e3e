using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Documents.Contents;

/// <summary>The items, tested or not, and what is said of those beyond their limits.</summary>
internal static class ItemTable
{
    public static ReportSection Section(Dossier dossier)
    {
        var evaluation = dossier.Evaluation;
        ReportColumn[] columns =
        [
            dossier.Column("item"),
            dossier.Column("clause"),
            dossier.Column("limit", role: QuantityRole.AcceptanceLimit),
            dossier.Column("value"),
            dossier.OutcomeColumn,
        ];
        ReportRow[] rows =
        [
            .. evaluation.Items.Select(item => Tested(dossier, item)),
            .. evaluation.Untested.Select(item => Untested(dossier, item)),
        ];
        var notes = evaluation.Items.Select(item => LargestElsewhere(dossier, item));
        return dossier.Section("items", [new ReportTable("items", columns, rows), .. notes]);
    }

    public static ReportSection Failures(Dossier dossier) =>
        dossier.Section(
            "failed",
            dossier.FailedItems.Select(item => new ReportParagraph(Explain(dossier, item), Strong: true))
        );

    private static ReportRow Tested(Dossier dossier, Item item)
    {
        var (value, limit) = dossier.Results.Judged(item);
        var beyond = item.Outcome == Item.Types.Outcome.Fail;
        var isJudged = item.Outcome != Item.Types.Outcome.Unspecified;
        var outcome = isJudged ? dossier.Outcome(beyond) : null;
        return new(
            [Name(dossier, item), Source(item), limit, (ReportCell?)value ?? Seen(item), outcome],
            Marked: beyond,
            Id: item.Id
        )
        {
            Conforms = isJudged ? dossier.Conforms(beyond) : null,
        };
    }

    // Only an item that was waived has a reason.
    private static ReportRow Untested(Dossier dossier, Item item)
    {
        var state = RecordedValues.Noted(ReportTexts.Get(item.Note.Length > 0 ? "waived" : "untested"), item.Note);
        return new([dossier.NameOf(item), Source(item), ItemFigures.Of(item).Limit, state, null], Id: item.Id);
    }

    private static ReportCell? Source(Item item) =>
        item.LimitIsMakers ? ReportTexts.Get("clause.makers") : (ReportCell?)item.Clause;

    private static Text Seen(Item item) =>
        RecordedValues.Noted(
            ReportTexts.Get(item.Outcome == Item.Types.Outcome.Fail ? "conformsNot" : "conforms"),
            item.Note
        );

    private static Text Explain(Dossier dossier, Item item)
    {
        var (value, limit) = dossier.Results.Judged(item);
        var wording = dossier.IsCalibration ? "beyond" : "failed";
        if (limit is null)
        {
            return ReportTexts.Get(wording + ".check", Name(dossier, item), item.Clause, Seen(item));
        }

        return ReportTexts.Get(
            wording + (item.LimitIsMakers ? ".makers" : ".value"),
            Name(dossier, item),
            item.Clause,
            value,
            limit
        );
    }

    private static Text Name(Dossier dossier, Item item)
    {
        var measure = dossier.Report.Measures.GetValueOrDefault(item.Id);
        if (measure is null && PointOf(dossier, item) is { } point)
        {
            measure = ReportTexts.Get("measure.mostOfLimit", dossier.Results["pressure"].Print(point.Values));
        }

        return measure is null ? dossier.NameOf(item) : ReportTexts.Get("aside", dossier.NameOf(item), measure);
    }

    /// <summary>Where limits differ from point to point, the item's value is that of one point, and need not be the largest.</summary>
    private static ResultRow? PointOf(Dossier dossier, Item item)
    {
        var points = PointsWith(dossier, item);
        var limits = points.Select(point => point.Values.GetValueOrDefault("mpe"));
        if (limits.Distinct().Count() < 2)
        {
            return null;
        }

        return points
            .Where(point => Math.Abs(point.Values[item.Id]) == Math.Abs(item.Value))
            .MinBy(point => point.Values.GetValueOrDefault("mpe"));
    }

    private static ReportParagraph? LargestElsewhere(Dossier dossier, Item item)
    {
        var largest = PointsWith(dossier, item).MaxBy(point => Math.Abs(point.Values[item.Id]))?.Values;
        if (PointOf(dossier, item) is null || Math.Abs(largest![item.Id]) <= Math.Abs(item.Value))
        {
            return null;
        }

        var (pressure, value) = (dossier.Results["pressure"].Print(largest), dossier.Results[item.Id].Print(largest));
        return ReportParagraph.Of("largestElsewhere", dossier.NameOf(item), pressure, value);
    }

    private static List<ResultRow> PointsWith(Dossier dossier, Item item) =>
        [.. dossier.Evaluation.Points.Where(point => item.HasValue && point.Values.ContainsKey(item.Id))];
}
