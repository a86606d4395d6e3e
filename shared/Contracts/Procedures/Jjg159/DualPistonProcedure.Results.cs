using Calibration.Contracts.Reporting;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Procedures.Jjg159;

internal sealed partial class DualPistonProcedure
{
    internal override Text ItemName(string id) => Glossary.Item(id, Id);

    internal override Text InputName(string id) => Glossary.Input(id);

    internal override ResultSet Results(Record record, Evaluation evaluation) =>
        new([
            new("pressure", record.Instrument?.Range?.Unit ?? "", PrintRules.Nominal),
            new("simpleKg", "kg", PrintRules.Nominal),
            new("differentialKg", "kg", PrintRules.Nominal),
            new("standardKg", "kg", PrintRules.Nominal),
            new("k", "", PrintRules.Significant(7), ResultRank.Chief),
            new("areaCm2", PistonResults.AreaUnit, PrintRules.Significant(7), ResultRank.Chief),
            new("airDensityKgM3", "kg/m³", PrintRules.Brief(5)),
            .. PistonResults.Weights(record.DualPiston?.Weights ?? [], evaluation),
        ]);

    internal override IEnumerable<ResultPlot> Plots(Record record, Evaluation evaluation)
    {
        var results = Results(record, evaluation);
        return [.. Of("areaCm2"), .. Of("k")];

        IEnumerable<ResultPlot> Of(string name) =>
            PistonResults.Plots(results[name], null, evaluation, PistonResults.Level(evaluation, name), "plot.mean");
    }
}
