using Calibration.Contracts.Definitions.Formulas;
using Calibration.Metrology;
using Calibration.Metrology.Texts;
using Calibration.Metrology.Uncertainty;

namespace Calibration.Contracts.Definitions;

/// <summary>A row of a budget: a rectangular half-width, or a standard uncertainty. The standard's own has no formula.</summary>
internal sealed record DefinedTerm(string Id, Text Name, Formula? Size, bool IsHalfWidth = false)
{
    public const string StandardId = "standard";
}

/// <summary>The uncertainty of the error at a point: independent terms, each with a sensitivity of one.</summary>
internal sealed record DefinedBudget(IReadOnlyList<DefinedTerm> Terms)
{
    /// <summary>The budget at a point; null without the standard's term. A term that has no value there is left out.</summary>
    public GumResult? At(FormulaRun run, FormulaPlace point)
    {
        List<Uncertain> inputs = [];
        foreach (var term in Terms)
        {
            if (term.Size is not null && run.Value(term.Size, point) is { } value)
            {
                var size = Rounding.ToDouble(Math.Abs(value));
                inputs.Add(term.IsHalfWidth ? Input.Rectangular(term.Id, 0, size) : Input.Normal(term.Id, 0, size));
            }
        }

        return run.Inputs.StandardTerm(point.Pressure) is { } standard
            ? (Uncertain.Sum(inputs) - standard).Propagate()
            : null;
    }

    public Formula Combined(int line) =>
        new(
            Dimension.Pressure,
            Grain.Point,
            (run, point) => At(run, point) is { } budget ? Rounding.ToDecimal(budget.StandardUncertainty) : null,
            [.. Terms.Select(term => term.Size).OfType<Formula>()]
        )
        {
            Line = line,
            IsMeasured = true,
        };

    /// <summary>Twice the combined uncertainty, raised to its least value.</summary>
    public static Formula Expanded(Formula combined, Formula least) =>
        new(
            Dimension.Pressure,
            Grain.Point,
            (run, point) => run.Value(combined, point) is { } u ? Math.Max(2 * u, run.Value(least, point) ?? 0) : null,
            combined,
            least
        )
        {
            Line = combined.Line,
        };
}
