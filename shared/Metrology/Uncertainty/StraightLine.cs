using MathNet.Numerics.LinearRegression;

namespace Calibration.Metrology.Uncertainty;

/// <summary>A least-squares line y = a + b·x, whose coefficients are correlated inputs with n − 2 degrees of freedom (GUM H.3).</summary>
public sealed class StraightLine
{
    private StraightLine(CorrelatedInputs coefficients, double residualStandardDeviation)
    {
        Intercept = coefficients[0];
        Slope = coefficients[1];
        ResidualStandardDeviation = residualStandardDeviation;
    }

    /// <summary>a. Its standard uncertainty is its standard error.</summary>
    public Input Intercept { get; }

    /// <summary>b. Its standard uncertainty is its standard error.</summary>
    public Input Slope { get; }

    /// <summary>r(a, b), which depends only on the abscissae.</summary>
    public double Correlation => Intercept.CorrelationWith(Slope);

    /// <summary>The standard deviation of the points about the line, with n − 2.</summary>
    public double ResidualStandardDeviation { get; }

    /// <summary>Fits three or more points of equal weight, whose abscissae are exact and not all the same.</summary>
    public static StraightLine Fit(
        IReadOnlyList<double> x,
        IReadOnlyList<double> y,
        string interceptName = "intercept",
        string slopeName = "slope"
    )
    {
        var n = x.Count;
        if (n < 3 || y.Count != n || x.All(value => value == x[0]))
        {
            throw new ArgumentException("A line needs three or more points, at two or more abscissae.", nameof(x));
        }

        // Centred sums, as MathNet's are: the normal equations lose digits when the points lie far from the origin.
        var (meanX, meanY) = (x.Average(), y.Average());
        var sxx = x.Sum(value => (value - meanX) * (value - meanX));
        var (intercept, slope) = SimpleRegression.Fit(x.ToArray(), y.ToArray());
        var s = Math.Sqrt(
            x.Zip(y, (xi, yi) => yi - meanY - slope * (xi - meanX)).Sum(residual => residual * residual) / (n - 2)
        );
        var r = -meanX / Math.Sqrt(sxx / n + meanX * meanX);
        return new(
            new CorrelatedInputs(
                [
                    (interceptName, intercept, s * Math.Sqrt(1.0 / n + meanX * meanX / sxx)),
                    (slopeName, slope, s / Math.Sqrt(sxx)),
                ],
                new[,]
                {
                    { 1, r },
                    { r, 1 },
                },
                n - 2
            ),
            s
        );
    }

    /// <summary>The line's value at an abscissa.</summary>
    public Uncertain At(Uncertain x) => Intercept + Slope * x;
}
