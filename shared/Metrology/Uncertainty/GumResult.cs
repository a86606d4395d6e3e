namespace Calibration.Metrology.Uncertainty;

/// <summary>A result by the law of propagation of uncertainty, to first order. Nothing in it is rounded.</summary>
public sealed class GumResult
{
    internal GumResult(Uncertain model)
    {
        var entries = Differentiation.Sensitivities(model);
        var variance = 0.0;
        var terms = IndependentTerms(entries);
        var variances = new double[terms.Count];
        for (var i = 0; i < terms.Count; i++)
        {
            variances[i] = Math.Max(0, Covariance(terms[i], terms[i]));
            variance += variances[i];
        }

        if (!double.IsFinite(model.Value) || !double.IsFinite(variance))
        {
            throw new NotFiniteNumberException(
                "The model has no finite value and uncertainty at the estimates of its inputs."
            );
        }

        // Formula G.2b, in shares of the variance, whose squares neither overflow nor vanish.
        var reciprocal = 0.0;
        for (var i = 0; i < terms.Count && variance > 0; i++)
        {
            reciprocal += variances[i] / variance * (variances[i] / variance) / terms[i][0].Input.DegreesOfFreedom;
        }

        Value = model.Value;
        StandardUncertainty = Math.Sqrt(variance);
        DegreesOfFreedom = 1 / reciprocal;
        Budget = Ordered(entries);
    }

    /// <summary>The estimate.</summary>
    public double Value { get; }

    /// <summary>The combined standard uncertainty, correlations included (formula 13).</summary>
    public double StandardUncertainty { get; }

    /// <summary>The standard uncertainty over the estimate's magnitude; not finite if the estimate is zero.</summary>
    public double RelativeStandardUncertainty => StandardUncertainty / Math.Abs(Value);

    /// <summary>The effective degrees of freedom by Welch–Satterthwaite (G.4.1), not truncated; infinite if every input's are.</summary>
    public double DegreesOfFreedom { get; }

    /// <summary>A row for each input, the largest contribution first; equal ones in the order in which the model uses them.</summary>
    public IReadOnlyList<BudgetEntry> Budget { get; }

    /// <summary>The partial derivative with respect to an input; zero if the model does not use it.</summary>
    public double SensitivityTo(Input input) => Budget.FirstOrDefault(entry => entry.Input == input)?.Sensitivity ?? 0;

    /// <summary>The standard uncertainty that some of the inputs would give if the others were exact.</summary>
    public double StandardUncertaintyFrom(Func<Input, bool> isIncluded)
    {
        BudgetEntry[] included = [.. Budget.Where(entry => isIncluded(entry.Input))];
        return Math.Sqrt(Math.Max(0, Covariance(included, included)));
    }

    /// <summary>Student's t for a coverage probability, with the effective degrees of freedom truncated (G.4.1, note 1).</summary>
    public double CoverageFactor(double probability = 0.95) =>
        Coverage.Factor(probability, Math.Floor(DegreesOfFreedom * (1 + 1e-12)));

    /// <summary>U = k·u, for a given coverage factor.</summary>
    public double ExpandedUncertainty(double coverageFactor = 2) => coverageFactor * StandardUncertainty;

    /// <summary>The estimate ± the expanded uncertainty, for a coverage probability.</summary>
    public CoverageInterval Interval(double probability = 0.95)
    {
        var expanded = ExpandedUncertainty(CoverageFactor(probability));
        return new(Value - expanded, Value + expanded);
    }

    /// <summary>The correlation with another result, through shared or correlated inputs (H.9); zero if either is exact.</summary>
    public double CorrelationWith(GumResult other) =>
        StandardUncertainty > 0 && other.StandardUncertainty > 0
            ? Math.Clamp(Covariance(Budget, other.Budget) / StandardUncertainty / other.StandardUncertainty, -1, 1)
            : 0;

    private static double Covariance(IReadOnlyList<BudgetEntry> first, IReadOnlyList<BudgetEntry> second)
    {
        var sum = 0.0;
        foreach (var one in first)
        {
            foreach (var other in second)
            {
                sum += one.Signed * other.Signed * one.Input.CorrelationWith(other.Input);
            }
        }

        return sum;
    }

    /// <summary>Each independent input alone, and each set of correlated ones together.</summary>
    private static List<List<BudgetEntry>> IndependentTerms(List<BudgetEntry> entries)
    {
        var terms = new List<List<BudgetEntry>>();
        var byOrigin = new Dictionary<object, List<BudgetEntry>>();
        foreach (var entry in entries)
        {
            var origin = (object?)entry.Input.Group ?? entry.Input;
            if (!byOrigin.TryGetValue(origin, out var term))
            {
                terms.Add(byOrigin[origin] = term = []);
            }

            term.Add(entry);
        }

        return terms;
    }

    private static BudgetEntry[] Ordered(List<BudgetEntry> entries) =>
        [
            .. entries.OrderBy(
                entry => entry,
                Comparer<BudgetEntry>.Create((one, other) => other.Contribution.CompareTo(one.Contribution))
            ),
        ];
}
