using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;

namespace Calibration.Contracts.Procedures.Jjg159;

// The record of annex A, and the certificate and notice of annex B.
internal sealed partial class DualPistonProcedure
{
    internal override ProcedureReport Report(ReportContext report)
    {
        var body = report.Record.DualPiston;
        var constants = new FactList(
            report.Result("areaCm2") with
            {
                Role = QuantityRole.MeasuredValue,
            },
            report.Result("k")
        );
        var mpe = Figure.Exact(report.Record.Instrument.AccuracyClass, "%");
        return new()
        {
            Basis = ReportTexts.Get("dualPiston.basis"),
            InstrumentFacts = [report.Fact("mpe", ReportTexts.Get("dualPiston.mpe", mpe))],
            ConditionFacts =
            [
                report.Recorded(body, DualPiston.MediumFieldNumber),
                .. PistonReports.PlaceOfUse(report, body.UseGravity),
            ],
            Measures = new()
            {
                ["area"] = ReportTexts.Get("measure.largestDeviation"),
                ["k"] = ReportTexts.Get("measure.largestDeviation"),
                ["masses"] = ReportTexts.Get("measure.masses"),
                ["leak"] = ReportTexts.Get("measure.leak"),
            },
            Sections = [report.Section("constants", constants), PistonReports.Weights(report, body.Weights)],
            Workings = [PistonReports.AirDensityUsed(report)],
            Beside = new()
            {
                [RatioRun.Types.Point.Descriptor] = [report.PointColumn("k", "k"), report.OutlierColumn("k")],
                [AreaRun.Types.Point.Descriptor] =
                [
                    report.PointColumn("areaCm2", "differentialArea"),
                    report.OutlierColumn("areaCm2"),
                ],
                [Weight.Descriptor] = PistonReports.ConvertedMasses(report, body.Weights),
            },
        };
    }
}
