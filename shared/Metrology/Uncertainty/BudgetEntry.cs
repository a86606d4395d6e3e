namespace Calibration.Metrology.Uncertainty;

/// <summary>One input's row in an uncertainty budget.</summary>
/// <param name="Input">The input.</param>
/// <param name="Sensitivity">The model's partial derivative with respect to it, at the estimates.</param>
public sealed record BudgetEntry(Input Input, double Sensitivity)
{
    /// <summary>The input's name.</summary>
    public string Name => Input.Name;

    /// <summary>|c|·u, in the result's unit (GUM 5.1.3).</summary>
    public double Contribution => Math.Abs(Signed);

    internal double Signed => Sensitivity * Input.StandardUncertainty;
}
