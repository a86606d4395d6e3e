using Calibration.Metrology.Judging;
using Calibration.Metrology.Uncertainty;
using static Calibration.Metrology.Rounding;

namespace Calibration.Contracts.Procedures.Jjg59;

/// <summary>A gauge's area, from all of its balances.</summary>
/// <param name="A0Cm2">The area at zero pressure.</param>
/// <param name="DeviationCm2">What table 2 limits: s_A, or the intercept's standard error s(A0).</param>
/// <param name="TypeACm2">The standard uncertainty of A0 from the scatter.</param>
/// <param name="DegreesOfFreedom">Of that uncertainty.</param>
/// <param name="Line">The regression, from the 25 MPa row up.</param>
internal sealed record AreaFit(
    decimal A0Cm2,
    double DeviationCm2,
    double TypeACm2,
    int DegreesOfFreedom,
    StraightLine? Line
)
{
    /// <summary>Annex A: λ = b/a.</summary>
    public double? LambdaPerMpa => Line?.Slope.Value / Line?.Intercept.Value;

    /// <summary>Annex A: s(λ) = s(b)/a.</summary>
    public double? LambdaDeviationPerMpa => Line?.Slope.StandardUncertainty / Line?.Intercept.Value;

    /// <summary>Formulas (4) and (5), or annex A's regression of the areas on x. Null while there are too few balances for it.</summary>
    public static AreaFit? Of(LiquidPistonGauge gauge, IReadOnlyList<(decimal XMpa, decimal AreaCm2)> balances)
    {
        var count = balances.Count;
        if (count < 3 || balances.All(balance => balance.XMpa == balances[0].XMpa))
        {
            return null;
        }

        if (gauge.Distorts)
        {
            var line = StraightLine.Fit(
                [.. balances.Select(balance => ToDouble(balance.XMpa))],
                [.. balances.Select(balance => ToDouble(balance.AreaCm2))]
            );
            return new(
                ToDecimal(line.Intercept.Value),
                line.Intercept.StandardUncertainty,
                line.Intercept.StandardUncertainty,
                count - 2,
                line
            );
        }

        var areas = balances.Select(balance => balance.AreaCm2).ToList();
        var deviation = Scatter.StandardDeviation(areas);
        return new(areas.Average(), deviation, deviation / Math.Sqrt(count), count - 1, null);
    }

    /// <summary>Ap = A0·(1 + λp).</summary>
    public decimal AreaCm2(decimal pressureMpa) => A0Cm2 * (1 + ToDecimal(LambdaPerMpa ?? 0) * pressureMpa);
}
