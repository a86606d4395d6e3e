using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;
using Calibration.Metrology;

namespace Calibration.Contracts.Procedures.RedOilManometer;

// The record of annex A, and the calibration certificate of annex B.
internal sealed partial class RedOilProcedure
{
    internal override ProcedureReport Report(ReportContext report)
    {
        ReportColumn[] columns =
        [
            report.Column("standardPressure", report.Unit),
            report.Column("indicationUp", report.Unit),
            report.Column("indicationDown", report.Unit),
            report.Column("meanError", report.Unit),
            report.Column("expandedU", report.Unit),
            report.Column("largestError", report.Unit),
            report.Column("returnError", report.Unit),
            report.Column("recommendedMpe", report.Unit),
            report.OutcomeColumn,
        ];
        var table = new ReportTable(
            "points",
            columns,
            [.. report.Evaluation.Points.Select(point => PointRow(report, point))]
        );
        return new()
        {
            Basis = ReportTexts.Get("redOil.basis"),
            InstrumentFacts = [],
            ConditionFacts = [],
            Measures = new()
            {
                ["error"] = ReportTexts.Get("measure.mostOfLimit"),
                ["hysteresis"] = ReportTexts.Get("measure.mostOfLimit"),
            },
            Sections = [report.Section("errors", table, ReportParagraph.Of("redOil.note"))],
            Workings = [],
        };
    }

    private static ReportRow PointRow(ReportContext report, ResultRow point)
    {
        var meanError = Figure.Exact(point.Values["mean"]).Value - Figure.Exact(point.Values["pressure"]).Value;
        var values = new Dictionary<string, double>(point.Values) { ["meanError"] = Rounding.ToDouble(meanError) };
        string[] names = ["pressure", "meanUp", "meanDown", "meanError", "expandedU", "error", "hysteresis", "mpe"];
        return new(
            [.. names.Select(name => report.Results[name].Print(values)), report.Outcome(point.BeyondLimit)],
            Marked: point.BeyondLimit
        );
    }
}
