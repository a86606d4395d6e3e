using Calibration.Contracts.Reporting;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Procedures.FullPressureArea;

internal sealed partial class FullPressureProcedure
{
    internal override Text ItemName(string id) => Glossary.Item(id, Id);

    internal override Text InputName(string id) => Glossary.Input(id);

    internal override ResultSet Results(Record record, Evaluation evaluation) =>
        new([
            new("pressure", record.Instrument?.Range?.Unit ?? "", PrintRules.Nominal),
            new("areaCm2", PistonResults.AreaUnit, PrintRules.Significant(8)),
            .. PistonResults.Area(),
        ]);

    internal override IEnumerable<ResultPlot> Plots(Record record, Evaluation evaluation)
    {
        var results = Results(record, evaluation);
        var mean = PistonResults.Level(evaluation, "a0Cm2");
        return PistonResults.Plots(results["areaCm2"], results["pressure"], evaluation, mean, "plot.mean");
    }
}
