using Calibration.Contracts.Definitions;
using Calibration.Contracts.Definitions.Formulas;
using Calibration.Contracts.Reporting;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Procedures.Defined;

internal sealed partial class DefinedProcedure
{
    // A record that has any other id is not usable, and the refusal must be able to quote it.
    internal override Text ItemName(string id) =>
        definition.Items.FirstOrDefault(item => item.Id == id)?.Name
        ?? definition.Measurements.FirstOrDefault(measurement => measurement.Id == id)?.Name
        ?? ReportTexts.Plain(id);

    internal override Text InputName(string id) =>
        definition.Terms.FirstOrDefault(term => term.Id == id)?.Name ?? Glossary.Input(id);

    internal override ResultSet Results(Record record, Evaluation evaluation)
    {
        var unit = record.Instrument?.Range?.Unit ?? "";
        var readDecimals = ReadDecimals(record);
        var rows = evaluation.Points.Concat(evaluation.AsFoundPoints).Select(point => point.Values).ToList();
        var mean = PrintRules.Decimals(Decimals(PointValueNames.MeanError));
        ResultDefinition[] standard =
        [
            new(PointValueNames.Mean, unit, PrintRules.ToPlaceOfUncertainty(mean), ResultRank.Unlisted),
            new(PointValueNames.MeanError, unit, PrintRules.WithUncertainty(mean), ResultRank.Unlisted),
            .. PointResults.Common(unit, unit),
        ];
        var columns = definition.Columns.Select(column => new ResultDefinition(
            column.Id,
            column.Unit.SymbolFor(unit),
            RuleOf(column)
        )
        {
            Label = column.Name,
        });
        return new([
            new(PointValueNames.Pressure, unit, PrintRules.Nominal),
            .. columns.UnionBy(standard, result => result.Name),
        ])
        {
            ItemDecimals = item =>
                definition.Columns.Any(column => column.Id == item.Id && column.Unit == DefinedUnit.Instrument)
                    ? Decimals(item.Id)
                    : null,
        };

        PrintRule RuleOf(DefinedColumn column)
        {
            if (PointValueNames.Formulas.Contains(column.Id))
            {
                return standard.First(result => result.Name == column.Id).Rule;
            }

            if (column.Unit != DefinedUnit.Instrument)
            {
                return PrintRules.Brief(3);
            }

            var isJudged = definition.Items.Any(item => item.Id == column.Id);
            return isJudged
                ? PrintRules.AgainstMpe(Decimals(column.Id))
                : PrintRules.ToPlaceOfUncertainty(PrintRules.Decimals(Decimals(column.Id)));
        }

        // Without a U: the decimals that are read, and one more if a mean, or a move to the nominal pressure, needs it.
        int Decimals(string name) =>
            Math.Clamp(
                Figure.Resolution(rows.Select(row => row.GetValueOrDefault(name))),
                readDecimals,
                readDecimals + 1
            );
    }

    internal override IEnumerable<ResultPlot> Plots(Record record, Evaluation evaluation)
    {
        var results = Results(record, evaluation);
        var mean = results[PointValueNames.MeanError];
        var error = results.Find("error") is { } largest && largest.Unit == mean.Unit ? largest : mean;
        return ResultPlot.OfErrors(
            results[PointValueNames.Pressure],
            error,
            evaluation.Points,
            evaluation.AsFoundPoints
        );
    }

    private int ReadDecimals(Record record)
    {
        const int Finest = 8;
        var standing = (record.Indicator?.Readings ?? []).Where(reading => reading.Superseded.Length == 0);
        var recorded = Figure.Resolution(standing.Select(reading => reading.Indication));
        return Math.Min(Finest, Math.Max(recorded, Rounding.DecimalsOf(Step(record) ?? 0)));
    }
}
