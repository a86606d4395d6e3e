using Calibration.Contracts.Reporting;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Procedures.RedOilManometer;

internal sealed partial class RedOilProcedure
{
    internal override Text ItemName(string id) => Glossary.Item(id, Id);

    internal override Text InputName(string id) => Glossary.Input(id);

    internal override ResultSet Results(Record record, Evaluation evaluation)
    {
        var unit = record.Instrument?.Range?.Unit ?? "";
        var indication = PrintRules.ToPlaceOfUncertainty(PrintRules.Decimals(1));
        return new([
            new("pressure", unit, PrintRules.Nominal),
            new("meanUp", unit, indication),
            new("meanDown", unit, indication),
            new("mean", unit, indication),
            new("meanError", unit, PrintRules.WithUncertainty(PrintRules.Decimals(1))) { Derive = MeanError },
            new("error", unit, PrintRules.AgainstMpe(1)),
            new("hysteresis", unit, PrintRules.AgainstMpe(1)),
            new("uRepeatability", unit, PrintRules.Significant(3)),
            .. PointResults.Common(unit, unit),
        ]);
    }

    internal override IEnumerable<ResultPlot> Plots(Record record, Evaluation evaluation)
    {
        var results = Results(record, evaluation);
        return ResultPlot.OfErrors(results["pressure"], results["error"], evaluation.Points, []);
    }

    private static double? MeanError(IReadOnlyDictionary<string, double> row) =>
        row.TryGetValue("mean", out var mean)
            ? (double)(Figure.Exact(mean).Value - Figure.Exact(row["pressure"]).Value)
            : null;
}
