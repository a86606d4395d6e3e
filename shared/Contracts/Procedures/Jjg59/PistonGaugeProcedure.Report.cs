using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;

namespace Calibration.Contracts.Procedures.Jjg59;

// The record of annex C, and the certificate and notice of annex D.
internal sealed partial class PistonGaugeProcedure
{
    internal override ProcedureReport Report(ReportContext report)
    {
        var body = report.Record.PistonGauge;
        var area = report.PointColumn("areaCm2", "area");
        var isDirect = body.CrossFloat?.Method == CrossFloat.Types.Method.Direct;
        return new()
        {
            Basis = ReportTexts.Get("pistonGauge.basis"),
            InstrumentFacts = [],
            ConditionFacts =
            [
                report.Recorded(body, PistonGauge.MediumFieldNumber),
                report.Fact("useGravity", RecordedValues.Gravity(body.UseGravity)),
            ],
            Measures = new()
            {
                ["area"] = ReportTexts.Get("measure.standardDeviation"),
                ["masses"] = ReportTexts.Get("measure.masses"),
                ["leak"] = ReportTexts.Get("measure.leak"),
            },
            Sections = [AreaSection(report), PistonReports.Weights(report, body.Weights)],
            Workings = [PistonReports.AirDensityUsed(report), report.Result("correlation")],
            Beside = new()
            {
                [Balance.Descriptor] = isDirect ? [area] : [report.PointColumn("xMpa", "xMpa"), area],
                [Weight.Descriptor] = PistonReports.ConvertedMasses(report, body.Weights),
            },
        };
    }

    private static ReportSection? AreaSection(ReportContext report)
    {
        if (!report.Evaluation.Values.TryGetValue("a0Cm2", out var area))
        {
            return null;
        }

        var distorts = report.Evaluation.Values.ContainsKey("lambdaPerMpa");
        var method = report.Recorded(report.Record.PistonGauge.CrossFloat, CrossFloat.MethodFieldNumber).Value?.Text;
        var deviation = report.FindItem("area") is { } item
            ? Figure.Scientific(item.Value * area / 100, 2, PistonResults.AreaUnit)
            : null;
        var isExtrapolated = report.Evaluation.Warnings.Any(warning => warning.Id == "extrapolated");
        return report.Section(
            "area",
            new FactList([
                report.Result("a0Cm2"),
                report.Fact(distorts ? "sRegression" : "sExperimental", deviation),
                .. PistonReports.AreaUncertainty(report),
                report.Result("lambdaPerMpa"),
                report.Result("sLambdaPerMpa"),
                report.Result("apMaxCm2"),
                report.Fact("method", ReportTexts.Get("pistonGauge.method", method, report.Evaluation.Formula)),
                report.Result("a0DriftPercent"),
                report.Result("apMaxDriftPercent"),
            ]),
            ReportParagraph.Of(distorts ? "pistonGauge.distorted" : "pistonGauge.constant"),
            isExtrapolated ? ReportParagraph.Of("pistonGauge.extrapolated") : null
        );
    }
}
