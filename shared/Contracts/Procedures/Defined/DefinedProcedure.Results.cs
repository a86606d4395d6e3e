using Calibration.Contracts.Definitions;
using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Procedures.Defined;

internal sealed partial class DefinedProcedure
{
    internal override Text ItemName(string id) =>
        definition.Items.FirstOrDefault(item => item.Id == id)?.Name ?? new(id, id);

    internal override Text InputName(string id) =>
        definition.Terms.FirstOrDefault(term => term.Id == id)?.Name ?? new(id, id);

    internal override ResultSet Results(Record record, Evaluation evaluation)
    {
        var unit = record.Instrument?.Range?.Unit ?? "";
        var reading = Step(record) is { } step ? PrintRules.AgainstMpe(Rounding.DecimalsOf(step)) : PrintRules.Brief(6);
        var columns = definition.Columns.Select(column => new ResultDefinition(
            column.Id,
            column.Unit.SymbolFor(unit),
            RuleOf(column.Id)
        )
        {
            Label = column.Name,
        });
        var others = definition
            .PointValues.Keys.Except(definition.Columns.Select(column => column.Id))
            .Select(name => new ResultDefinition(name, unit, RuleOf(name), ResultRank.Unlisted));
        return new([new(PointValueNames.Pressure, unit, PrintRules.InFull), .. columns, .. others]);

        PrintRule RuleOf(string name) =>
            name switch
            {
                PointValueNames.Mpe => PrintRules.PlusOrMinus,
                PointValueNames.Uc => PrintRules.Significant(3),
                PointValueNames.ExpandedU => PrintRules.Uncertainty,
                _ => reading,
            };
    }

    internal override IEnumerable<ResultPlot> Plots(Record record, Evaluation evaluation)
    {
        var results = Results(record, evaluation);
        return ResultPlot.OfErrors(
            results[PointValueNames.Pressure],
            results[PointValueNames.MeanError],
            evaluation.Points,
            evaluation.AsFoundPoints
        );
    }
}
