namespace Calibration.Metrology.Judging;

/// <summary>Statistics of repeated results.</summary>
internal static class Scatter
{
    /// <summary>Bessel's standard deviation of two or more values. The deviations are taken in decimal, where they are exact.</summary>
    public static double StandardDeviation(IReadOnlyList<decimal> values)
    {
        var mean = values.Average();
        return Math.Sqrt(
            values.Select(value => Rounding.ToDouble(value - mean)).Sum(deviation => deviation * deviation)
                / (values.Count - 1)
        );
    }
}
