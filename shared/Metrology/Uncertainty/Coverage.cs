using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace Calibration.Metrology.Uncertainty;

/// <summary>Coverage factors (GUM G.3).</summary>
public static class Coverage
{
    /// <summary>t_p(ν): the half-width, in standard uncertainties, of the interval that holds a fraction p.</summary>
    /// <param name="probability">p, strictly between 0 and 1.</param>
    /// <param name="degreesOfFreedom">ν: one or more, not necessarily whole, and infinite for the normal distribution.</param>
    public static double Factor(double probability, double degreesOfFreedom = double.PositiveInfinity)
    {
        if (!(probability > 0 && probability < 1))
        {
            throw new ArgumentOutOfRangeException(
                nameof(probability),
                probability,
                "A coverage probability lies between 0 and 1."
            );
        }

        ArgumentOutOfRangeException.ThrowIfLessThan(degreesOfFreedom, 1);
        var tail = (1 - probability) / 2;
        var z = -Normal.InvCDF(0, 1, tail);

        // The incomplete beta function loses digits for large ν, where Fisher's expansion is exact to 1e-9.
        return degreesOfFreedom > 1e5 ? z + (z * z * z + z) / (4 * degreesOfFreedom) : Student(tail, degreesOfFreedom);
    }

    /// <summary>StudentT.InvCDF searches only to 800. No quantile exceeds Cauchy's, which is under 1/tail.</summary>
    private static double Student(double tail, double degreesOfFreedom) =>
        Brent.FindRoot(
            t => StudentT.CDF(0, 1, degreesOfFreedom, -t) / tail - 1,
            0,
            1 / tail,
            accuracy: 1e-9,
            maxIterations: 1000
        );
}
