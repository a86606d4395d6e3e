using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Reporting;

/// <summary>A certificate's table of results at each pressure. It ends with what is said of each point against its limit.</summary>
/// <param name="report">The document.</param>
/// <param name="shown">Each column, with the name of the result that fills it.</param>
internal sealed class ErrorTable(ReportContext report, params IReadOnlyList<(ReportColumn Column, string Result)> shown)
{
    private bool HasDecisionRule => report.Evaluation.Conformity != Conformity.Unspecified;

    /// <summary>The note of a procedure that decides conformity on single readings; null if none is stated.</summary>
    public ReportParagraph? DecidedOnLargestError =>
        HasDecisionRule ? ReportParagraph.Of("conformity.byLargest") : null;

    /// <summary>The sections of the points as left, with notes, and as found.</summary>
    /// <param name="notes">What explains the columns.</param>
    /// <param name="caption">Points that share a caption share a table. Its second argument is true for those as found.</param>
    public ReportSection?[] Sections(IEnumerable<ReportBlock?> notes, Func<ResultRow, bool, Text?>? caption = null)
    {
        var wasAdjusted = report.Evaluation.AsFoundPoints.Count > 0;
        var asLeft = Tables(
            report.Evaluation.Points,
            wasAdjusted ? AdjustmentStage.AfterAdjustment : AdjustmentStage.None
        );
        var asFound = Tables(report.Evaluation.AsFoundPoints, AdjustmentStage.BeforeAdjustment);
        return
        [
            asLeft.Count == 0 ? null : report.Section(wasAdjusted ? "asLeft" : "errors", [.. asLeft, .. notes]),
            report.Section("asFound", asFound),
            StandardCorrections(),
        ];

        List<ReportTable> Tables(IEnumerable<ResultRow> points, AdjustmentStage stage) =>
            [
                .. points
                    .GroupBy(point => caption?.Invoke(point, stage == AdjustmentStage.BeforeAdjustment))
                    .Select(run => Table(run, stage, run.Key)),
            ];
    }

    private ReportTable Table(IEnumerable<ResultRow> points, AdjustmentStage stage, Text? caption)
    {
        var isAsFound = stage == AdjustmentStage.BeforeAdjustment;
        var statesConformity = HasDecisionRule && !isAsFound;
        List<(ReportColumn Column, string Result)> columns = [.. shown];
        var outcome = isAsFound ? report.Column("againstLimit") with { Id = "outcome" } : report.OutcomeColumn;
        if (statesConformity)
        {
            // The acceptance limit takes the MPE's part in the decision.
            columns =
            [
                .. shown.Select(pair => pair.Result == "mpe" ? (pair.Column with { Role = default }, "mpe") : pair),
            ];
            columns.Add(
                (
                    report.Column("acceptanceLimit", report.Results["mpe"].Unit, QuantityRole.AcceptanceLimit),
                    "acceptanceLimit"
                )
            );
            outcome = report.Column("conformity") with { Id = "outcome" };
        }

        return new("points", [.. columns.Select(pair => pair.Column), outcome], [.. points.Select(Row)], caption)
        {
            Stage = stage,
        };

        ReportRow Row(ResultRow point)
        {
            var figures = columns.Select(pair => report.Results[pair.Result].Print(point.Values));
            var (said, beyond, conforms) = statesConformity ? UnderDecisionRule(point) : AgainstLimit(point, isAsFound);
            return new([.. figures, said], Marked: beyond) { Conforms = conforms };
        }
    }

    private static (Text? Said, bool Beyond, bool? Conforms) UnderDecisionRule(ResultRow point) =>
        point.Conformity switch
        {
            Conformity.Conforms => (ReportTexts.Get("conformity.yes"), false, true),
            Conformity.DoesNotConform => (ReportTexts.Get("conformity.no"), true, false),
            _ => default,
        };

    private (Text? Said, bool Beyond, bool? Conforms) AgainstLimit(ResultRow point, bool isAsFound)
    {
        var beyond = point.BeyondLimit;
        if (report.Procedure.IsCalibration && !report.Evaluation.Items.Any(item => item.HasLimit))
        {
            return default;
        }

        return isAsFound
            ? (ReportTexts.Get(beyond ? "asFound.beyond" : "asFound.within"), beyond, null)
            : (report.Outcome(beyond), beyond, report.Conforms(beyond));
    }

    private ReportSection? StandardCorrections()
    {
        var (pressure, correction) = (report.Results["pressure"], report.Results["standardCorrection"]);
        List<ReportRow> used =
        [
            .. report
                .Evaluation.Points.Select(point => point.Values)
                .Where(values => values.ContainsKey(correction.Name))
                .DistinctBy(values => values[pressure.Name])
                .Select(values => new ReportRow([pressure.Print(values), correction.Print(values)])),
        ];
        if (used.Count == 0)
        {
            return null;
        }

        ReportColumn[] columns =
        [
            report.Column("pressure", pressure.Unit),
            report.Column("standardCorrection", correction.Unit),
        ];
        return report.Section(
            "standardCorrections",
            CertifiedPoints(report, report.Record.Standard),
            new ReportTable("standardCorrections", columns, used, ReportTexts.Get("standardCorrections.used")),
            ReportParagraph.Of("standardCorrections.note")
        );
    }

    /// <summary>What a standard's certificate says at its points.</summary>
    public static ReportTable CertifiedPoints(ReportContext report, Device device)
    {
        var unit = device.Range?.Unit ?? "";
        ReportColumn[] columns =
        [
            report.Column("certifiedIndication", unit),
            report.Column("standardCorrection", unit),
            report.Column("certifiedU", unit),
            report.Column("coverageFactor"),
        ];
        var rows = device.CertifiedPoints.Select(point => new ReportRow([
            Given(point.HasIndication, point.Indication, unit),
            Given(point.HasCorrection, point.Correction, unit),
            Given(point.HasExpandedUncertainty, point.ExpandedUncertainty, unit),
            Given(point.HasCoverageFactor, point.CoverageFactor, ""),
        ]));
        return new(
            "certifiedPoints",
            columns,
            [.. rows],
            ReportTexts.Get("certifiedPoints", device.Serial, device.Certificate)
        );

        static Figure? Given(bool isGiven, double value, string unit) => isGiven ? Figure.Brief(value, 9, unit) : null;
    }
}
