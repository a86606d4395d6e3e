using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;

namespace Calibration.Contracts.Procedures.Jjg59;

// The record of annex C, and the certificate and notice of annex D.
internal sealed partial class PistonGaugeProcedure
{
    internal override ProcedureReport Report(ReportContext report)
    {
        var body = report.Record.PistonGauge;
        DerivedColumn[] areas = [report.PointColumn("areaCm2", "area"), report.OutlierColumn("areaCm2")];
        var isDirect = body.CrossFloat?.Method == CrossFloat.Types.Method.Direct;
        return new()
        {
            Basis = ReportTexts.Get("pistonGauge.basis"),
            InstrumentFacts = [],
            ConditionFacts =
            [
                report.Recorded(body, PistonGauge.MediumFieldNumber),
                .. PistonReports.PlaceOfUse(report, body.UseGravity),
                PistonReports.AirDensityUsed(report),
            ],
            Measures = new()
            {
                ["area"] = ReportTexts.Get("measure.standardDeviation"),
                ["masses"] = ReportTexts.Get("measure.masses"),
                ["leak"] = ReportTexts.Get("measure.leak"),
            },
            Sections = [AreaSection(report), PistonReports.Weights(report, body.Weights)],
            Workings = [report.Result("correlation")],
            ColumnTitles = new()
            {
                [PistonLoad.Descriptor.FindFieldByNumber(PistonLoad.MassKgFieldNumber)] = ReportTexts.Get(
                    isDirect ? "load.whole" : "load.added"
                ),
                [PistonLoad.Descriptor.FindFieldByNumber(PistonLoad.PiecesFieldNumber)] = ReportTexts.Get(
                    isDirect ? "pieces.whole" : "pieces.added"
                ),
            },
            Beside = new()
            {
                [Balance.Descriptor] = isDirect ? areas : [report.PointColumn("xMpa", "xMpa"), .. areas],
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
                report.Result("a0Cm2") with
                {
                    Role = QuantityRole.MeasuredValue,
                },
                report.Fact(distorts ? "sRegression" : "sExperimental", deviation),
                .. PistonReports.AreaUncertainty(report),
                report.Result("lambdaPerMpa"),
                report.Result("sLambdaPerMpa"),
                report.Result("apMaxCm2"),
                report.Recorded(report.Record.PistonGauge, PistonGauge.ExpansionPerCFieldNumber),
                report.Recorded(report.Record.PistonGauge, PistonGauge.NominalAreaCm2FieldNumber),
                report.Fact("method", ReportTexts.Get("pistonGauge.method", method, report.Evaluation.Formula)),
                report.Result("a0DriftPercent"),
                report.Result("apMaxDriftPercent"),
            ]),
            ReportParagraph.Of(distorts ? "pistonGauge.distorted" : "pistonGauge.constant"),
            report.Record.PistonGauge.HasExpansionPerC ? ReportParagraph.Of("pistonGauge.expansion") : null,
            isExtrapolated ? ReportParagraph.Of("pistonGauge.extrapolated") : null
        );
    }
}
