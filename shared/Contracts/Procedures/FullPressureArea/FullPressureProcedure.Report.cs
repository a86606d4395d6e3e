using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;

namespace Calibration.Contracts.Procedures.FullPressureArea;

// No form is prescribed.
internal sealed partial class FullPressureProcedure
{
    internal override ProcedureReport Report(ReportContext report) =>
        new()
        {
            Basis = ReportTexts.Get("fullPressure.basis"),
            InstrumentFacts = [],
            ConditionFacts =
            [
                report.Fact("gravity", RecordedValues.Gravity(report.Record.Environment?.Gravity)),
                PistonReports.AirDensityUsed(report),
            ],
            Measures = [],
            Sections = [AreaSection(report), BalancesSection(report)],
            Workings = [],
            Beside = new()
            {
                [FullPressure.Types.Point.Descriptor] =
                [
                    report.PointColumn("areaCm2", "area"),
                    report.OutlierColumn("areaCm2"),
                ],
            },
        };

    private static ReportSection AreaSection(ReportContext report)
    {
        var body = report.Record.FullPressure;
        return report.Section(
            "area",
            new FactList([
                report.Result("a0Cm2") with
                {
                    Role = QuantityRole.MeasuredValue,
                },
                report.Recorded(body, FullPressure.NominalAreaCm2FieldNumber),
                .. PistonReports.AreaUncertainty(report),
                report.Recorded(body, FullPressure.LambdaPerMpaFieldNumber),
                report.Recorded(body, FullPressure.ExpansionPerCFieldNumber),
            ]),
            ReportParagraph.Of("fullPressure.note")
        );
    }

    private static ReportSection BalancesSection(ReportContext report)
    {
        var decimals = report.Results["a0Cm2"].Print(report.Evaluation.Values)!.Value.Scale;
        ReportColumn[] columns =
        [
            report.Column("index"),
            report.Column("pressure", report.Unit),
            report.Column("area", PistonResults.AreaUnit),
        ];
        return report.Section(
            "balances",
            new ReportTable("balances", columns, [.. report.Evaluation.Points.Select(Row)])
        );

        ReportRow Row(ResultRow point, int index) =>
            new([
                new Figure(index + 1),
                report.Results["pressure"].Print(point.Values),
                Figure.Fixed(point.Values["areaCm2"], decimals, PistonResults.AreaUnit),
            ]);
    }
}
