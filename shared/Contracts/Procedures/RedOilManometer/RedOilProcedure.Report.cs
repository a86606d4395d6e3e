using Calibration.Contracts.Reporting;

namespace Calibration.Contracts.Procedures.RedOilManometer;

// The record of annex A, and the calibration certificate of annex B.
internal sealed partial class RedOilProcedure
{
    internal override ProcedureReport Report(ReportContext report)
    {
        var unit = report.Unit;
        var table = new ErrorTable(
            report,
            (report.Column("standardPressure", unit, QuantityRole.ReferenceValue), "pressure"),
            (report.Column("indicationUp", unit), "meanUp"),
            (report.Column("indicationDown", unit), "meanDown"),
            (report.Column("mean", unit, QuantityRole.MeasuredValue) with { DccOnly = true }, "mean"),
            (report.Column("meanError", unit, QuantityRole.MeasurementError), "meanError"),
            (report.Column("expandedU", unit), "expandedU"),
            (report.Column("largestError", unit), "error"),
            (report.Column("returnError", unit), "hysteresis"),
            (report.Column("recommendedMpe", unit, QuantityRole.AcceptanceLimit), "mpe")
        );
        return new()
        {
            Basis = ReportTexts.Get("redOil.basis"),
            InstrumentFacts = [],
            ConditionFacts = [],
            Measures = [],
            Sections = table.Sections([ReportParagraph.Of("redOil.note"), table.DecidedOnLargestError]),
            Workings = [],
        };
    }
}
