namespace Calibration.Metrology.Uncertainty;

/// <summary>A result by the propagation of distributions (JCGM 101). Nothing in it is rounded.</summary>
/// <param name="Value">The mean of the trials (7.6).</param>
/// <param name="StandardUncertainty">Their standard deviation (7.6).</param>
/// <param name="CoverageProbability">The probability that the intervals cover.</param>
/// <param name="SymmetricInterval">The interval that leaves equal probabilities on both sides (7.7.2).</param>
/// <param name="ShortestInterval">The shortest interval (7.7.2). Its ends scatter more from seed to seed than the symmetric one's.</param>
/// <param name="EndpointScatter">The standard deviation, from seed to seed, of the less certain end of the symmetric interval.</param>
public sealed record MonteCarloResult(
    double Value,
    double StandardUncertainty,
    double CoverageProbability,
    CoverageInterval SymmetricInterval,
    CoverageInterval ShortestInterval,
    double EndpointScatter
)
{
    /// <summary>Holds a first-order result of the same model against the symmetric interval (clause 8).</summary>
    /// <param name="firstOrder">The result of <see cref="Uncertain.Propagate"/>.</param>
    /// <param name="significantDigits">How many digits of the standard uncertainty matter: usually one or two.</param>
    public Validation Validate(GumResult firstOrder, int significantDigits = 2)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(significantDigits, 1);
        var interval = firstOrder.Interval(CoverageProbability);
        return new(
            significantDigits,
            Tolerance(significantDigits),
            Math.Abs(interval.Low - SymmetricInterval.Low),
            Math.Abs(interval.High - SymmetricInterval.High),
            EndpointScatter
        );
    }

    /// <summary>7.9.2: with u written as c × 10^l, c a whole number of so many digits, δ = ½ × 10^l.</summary>
    private double Tolerance(int digits)
    {
        if (StandardUncertainty == 0)
        {
            return 0;
        }

        var place = Math.Pow(10, Math.Floor(Math.Log10(StandardUncertainty)) - digits + 1);
        return (Math.Round(StandardUncertainty / place) >= Math.Pow(10, digits) ? 10 * place : place) / 2;
    }
}
