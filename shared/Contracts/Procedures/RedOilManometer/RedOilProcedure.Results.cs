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
        return new(
            new("pressure", unit, PrintRules.InFull),
            new("meanUp", unit, ToPlaceOfUncertainty),
            new("meanDown", unit, ToPlaceOfUncertainty),
            new("mean", unit, ToPlaceOfUncertainty),
            new("meanError", unit, PrintRules.WithUncertainty(PrintRules.Brief(3))),
            new("error", unit, PrintRules.AgainstMpe(1)),
            new("hysteresis", unit, PrintRules.AgainstMpe(1)),
            new("mpe", unit, PrintRules.PlusOrMinus),
            new("uRepeatability", unit, PrintRules.Significant(3)),
            new("uc", unit, PrintRules.Significant(3)),
            new("expandedU", unit, PrintRules.Uncertainty)
        );
    }

    internal override IEnumerable<ResultPlot> Plots(Record record, Evaluation evaluation)
    {
        var results = Results(record, evaluation);
        return ResultPlot.OfErrors(results["pressure"], results["error"], evaluation.Points, []);
    }

    private static Figure ToPlaceOfUncertainty(double value, IReadOnlyDictionary<string, double> row) =>
        Figure.Fixed(value, PrintRules.DecimalsOfUncertainty(row) ?? 1);
}
