using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Documents.Contents;

/// <summary>The uncertainty budget in the original record: the main result's, or a row for each point.</summary>
internal static class BudgetTable
{
    public static ReportTable Of(Dossier dossier)
    {
        var budgets = UncertaintyBudget.Of(dossier.Record, dossier.Evaluation);
        if (budgets is [{ At: null } whole])
        {
            return new(
                "budget",
                [dossier.Column("input"), new("contribution", ReportTexts.Get("area.budget"))],
                [
                    .. whole.Terms.Select(term => new ReportRow([term.Name, term.Contribution])),
                    new([whole.Combined.Name, whole.Combined.Value]),
                ]
            );
        }

        var unit = budgets.FirstOrDefault()?.Combined.Value?.Unit ?? "";
        List<Text> inputs = [.. budgets.SelectMany(budget => budget.Terms).Select(term => term.Name).Distinct()];
        return new(
            "budget",
            [
                dossier.Column("pressure", dossier.Unit),
                .. inputs.Select(input => new ReportColumn("contribution", input, unit)),
                dossier.Column("uc", unit),
            ],
            [.. budgets.Select(Row)],
            ReportTexts.Get("budget.points")
        );

        ReportRow Row(UncertaintyBudget budget) =>
            new([
                budget.At,
                .. inputs.Select(input => budget.Terms.FirstOrDefault(term => term.Name == input)?.Contribution),
                budget.Combined.Value,
            ]);
    }
}
