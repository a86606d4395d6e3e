namespace Calibration.Metrology.Uncertainty;

/// <summary>
/// Inputs that were estimated together. They share their degrees of freedom, and count as one term of the
/// Welch–Satterthwaite formula. Monte Carlo draws them from a multivariate normal, or a multivariate t if those are finite.
/// </summary>
public sealed class CorrelatedInputs
{
    // A matrix computed from data is singular, or symmetric, only to within rounding.
    private const double Tolerance = 1e-12;

    private readonly double[,] correlations;

    /// <summary>Inputs with given correlation coefficients.</summary>
    /// <param name="estimates">Each input's name, estimate and standard uncertainty.</param>
    /// <param name="correlations">A symmetric, positive semi-definite matrix with ones on its diagonal.</param>
    /// <param name="degreesOfFreedom">The degrees of freedom that they share.</param>
    /// <exception cref="ArgumentException">No quantities can have these correlations.</exception>
    public CorrelatedInputs(
        IReadOnlyList<(string Name, double Value, double StandardUncertainty)> estimates,
        double[,] correlations,
        double degreesOfFreedom = double.PositiveInfinity
    )
    {
        if (correlations.GetLength(0) != estimates.Count || correlations.GetLength(1) != estimates.Count)
        {
            throw new ArgumentException("The matrix needs a row and a column for each input.", nameof(correlations));
        }

        this.correlations = (double[,])correlations.Clone();
        Factor = Cholesky(this.correlations);
        Inputs =
        [
            .. estimates.Select(
                (estimate, place) =>
                    new Input(
                        estimate.Name,
                        estimate.Value,
                        estimate.StandardUncertainty,
                        degreesOfFreedom,
                        Distribution.Normal
                    )
                    {
                        Group = this,
                        Place = place,
                    }
            ),
        ];
    }

    /// <summary>The inputs, in the order given.</summary>
    public IReadOnlyList<Input> Inputs { get; }

    /// <summary>The lower triangular L with L·Lᵀ equal to the correlation matrix.</summary>
    internal double[,] Factor { get; }

    /// <summary>The input at a place in the order given.</summary>
    public Input this[int place] => Inputs[place];

    /// <summary>The means of simultaneous observations, with their correlations and n − 1 degrees of freedom (GUM 5.2.3).</summary>
    public static CorrelatedInputs FromObservations(
        params IReadOnlyList<(string Name, IReadOnlyList<double> Observations)> series
    )
    {
        if (series.Count == 0 || series.Any(one => one.Observations.Count != series[0].Observations.Count))
        {
            throw new ArgumentException("Every quantity needs the same number of observations.", nameof(series));
        }

        var n = series[0].Observations.Count;
        var means = series.Select(one => Input.FromObservations(one.Name, one.Observations)).ToArray();
        var correlations = new double[means.Length, means.Length];
        for (var i = 0; i < means.Length; i++)
        {
            correlations[i, i] = 1;
            for (var j = 0; j < i; j++)
            {
                var products = series[i]
                    .Observations.Zip(series[j].Observations, (x, y) => (x - means[i].Value) * (y - means[j].Value))
                    .Sum();
                var scale = means[i].StandardUncertainty * means[j].StandardUncertainty * n * (n - 1);
                correlations[i, j] = correlations[j, i] = scale > 0 ? Math.Clamp(products / scale, -1, 1) : 0;
            }
        }

        return new([.. means.Select(mean => (mean.Name, mean.Value, mean.StandardUncertainty))], correlations, n - 1);
    }

    internal double Correlation(int row, int column) => correlations[row, column];

    /// <summary>Unlike a library's, this accepts a singular matrix, such as that of two fully correlated inputs.</summary>
    private static double[,] Cholesky(double[,] correlations)
    {
        var size = correlations.GetLength(0);
        var factor = new double[size, size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var rest = correlations[i, j];
                var possible =
                    Math.Abs(rest) <= 1 + Tolerance && Math.Abs(correlations[j, i] - (i == j ? 1 : rest)) <= Tolerance;
                for (var k = 0; k < j; k++)
                {
                    rest -= factor[i, k] * factor[j, k];
                }

                possible &=
                    i == j ? rest >= -Math.Sqrt(Tolerance) : factor[j, j] > 0 || Math.Abs(rest) <= Math.Sqrt(Tolerance);
                if (!possible)
                {
                    throw new ArgumentException(
                        "The matrix must be symmetric and positive semi-definite, with ones on its diagonal.",
                        nameof(correlations)
                    );
                }

                factor[i, j] = (i == j) switch
                {
                    true when rest > Tolerance => Math.Sqrt(rest),
                    false when factor[j, j] > 0 => rest / factor[j, j],
                    _ => 0,
                };
            }
        }

        return factor;
    }
}
