using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Reporting;

/// <summary>One input of a budget: its contribution as printed, and its share of the variance, from 0 to 1.</summary>
internal sealed record BudgetTerm(Text Name, Figure Contribution, double Share);

/// <summary>An uncertainty budget as it is shown.</summary>
/// <param name="At">The point that it is of; null for the relative budget of the main result.</param>
/// <param name="Terms">Largest first.</param>
/// <param name="Combined">The combined standard uncertainty, by its name.</param>
/// <param name="Size">The same unrounded, to compare points by.</param>
internal sealed record UncertaintyBudget(
    Figure? At,
    IReadOnlyList<BudgetTerm> Terms,
    (Text Name, Figure? Value) Combined,
    double Size
)
{
    /// <summary>The main result's budget, or else one for each point that has one.</summary>
    public static List<UncertaintyBudget> Of(Record record, Evaluation evaluation)
    {
        var procedure = Evaluating.Procedures.Of(record);
        var results = procedure.Results(record, evaluation);
        if (evaluation.Budget.Count > 0)
        {
            return [Read(null, evaluation.Budget, results["uRelative"], evaluation.Values)];
        }

        return
        [
            .. evaluation
                .Points.Where(point => point.Budget.Count > 0)
                .Select(point =>
                    Read(results["pressure"].Print(point.Values), point.Budget, results["uc"], point.Values)
                ),
        ];

        UncertaintyBudget Read(
            Figure? at,
            IList<BudgetRow> rows,
            ResultDefinition combined,
            IReadOnlyDictionary<string, double> values
        )
        {
            var variance = Math.Max(rows.Sum(row => row.Contribution * row.Contribution), double.Epsilon);
            var terms = rows.Select(row => new BudgetTerm(
                procedure.InputName(row.Id),
                Figure.Significant(row.Contribution, 2, combined.Unit) with
                {
                    HasPower = at is null || row.Contribution < 1e-5,
                },
                row.Contribution * row.Contribution / variance
            ));
            return new(at, [.. terms], (combined.Label, combined.Print(values)), Math.Sqrt(variance));
        }
    }
}
