using Calibration.Contracts.V1;
using Calibration.Metrology.PistonPressure;
using Calibration.Metrology.Uncertainty;

namespace Calibration.Contracts.Calculating;

/// <summary>The pressure that a load makes.</summary>
internal static class PressureCalculator
{
    public static PressureResult Calculate(PressureRequest request, int threads, CancellationToken cancellation)
    {
        var check = new RequestCheck();
        var piston = new PressureInputsReader(check).Read(request.Inputs ?? new());
        if (request.MonteCarlo is { Trials: < Calculators.FewestTrials or > Calculators.MostTrials })
        {
            check.Refuse("monteCarlo.trials", "trials", Calculators.FewestTrials, Calculators.MostTrials);
        }

        check.ThrowIfAny();
        var budget = BudgetOf(piston);
        var result = Report(budget);
        result.Warnings.AddRange(check.Warnings);
        if (request.MonteCarlo is { } settings)
        {
            result.MonteCarlo = settings.Clone();
            Add(
                result,
                Simulate(piston, new(settings.Trials, settings.Seed) { Threads = threads }, cancellation),
                budget.Result
            );
        }

        return result;
    }

    private static PressureBudget BudgetOf(LoadedPiston piston)
    {
        if (piston.ForceN().Value <= 0)
        {
            throw RequestCheck.Refusal("inputs.frictionN.value", "lifted");
        }

        try
        {
            return piston.Budget();
        }
        catch (NotFiniteNumberException)
        {
            throw RequestCheck.Refusal("inputs.lambdaPerMpa.value", "unbalanced");
        }
    }

    private static MonteCarloResult Simulate(
        LoadedPiston piston,
        MonteCarloOptions options,
        CancellationToken cancellation
    )
    {
        try
        {
            return piston.PressurePa().Simulate(options, cancellation);
        }
        catch (NotFiniteNumberException)
        {
            throw RequestCheck.Refusal("inputs", "unbalanced_trial");
        }
    }

    private static PressureResult Report(PressureBudget budget)
    {
        var result = new PressureResult();
        result.Values["pressurePa"] = budget.Result.Value;
        result.Values["uPa"] = budget.Result.StandardUncertainty;
        result.Values["expandedUPa"] = budget.Result.ExpandedUncertainty();
        if (budget.Relative is { } relative)
        {
            result.Values["uRelative"] = relative;
        }

        result.Values["uAbsolutePa"] = budget.AbsolutePa;
        result.Values["uLinearPa"] = budget.LinearPa;
        foreach (var entry in budget.Result.Budget)
        {
            result.Budget.Add(
                new BudgetRow
                {
                    Id = entry.Name,
                    Sensitivity = entry.Sensitivity,
                    Contribution = entry.Contribution,
                    StandardUncertainty = entry.Input.StandardUncertainty,
                    Value = entry.Input.Value,
                }
            );
        }

        return result;
    }

    private static void Add(PressureResult result, MonteCarloResult simulated, GumResult firstOrder)
    {
        result.Values["mcMeanPa"] = simulated.Value;
        result.Values["mcUPa"] = simulated.StandardUncertainty;
        result.Values["mcLowPa"] = simulated.SymmetricInterval.Low;
        result.Values["mcHighPa"] = simulated.SymmetricInterval.High;
        result.Values["mcShortestLowPa"] = simulated.ShortestInterval.Low;
        result.Values["mcShortestHighPa"] = simulated.ShortestInterval.High;
        var validation = simulated.Validate(firstOrder);
        var statement = validation.Statement;
        result.Validation = new()
        {
            Validated = validation.IsValidated,
            Conclusive = validation.IsConclusive,
            SignificantDigits = validation.SignificantDigits,
            TolerancePa = validation.Tolerance,
            LowDifferencePa = validation.LowDifference,
            HighDifferencePa = validation.HighDifference,
            Statement = statement.English,
            StatementZh = statement.Chinese,
        };
    }
}
