namespace Calibration.Metrology.Uncertainty;

/// <summary>
/// An input quantity of a model. Its identity is the object, not the name: use one object wherever the same quantity enters.
/// Inputs are independent unless they were made together by <see cref="CorrelatedInputs"/> or <see cref="StraightLine"/>.
/// </summary>
public sealed class Input : Uncertain
{
    internal Input(
        string name,
        double value,
        double standardUncertainty,
        double degreesOfFreedom,
        Distribution distribution
    )
        : base(Operation.Input, value)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        if (!double.IsFinite(value))
        {
            throw new ArgumentOutOfRangeException(nameof(value), value, $"The estimate of '{name}' must be finite.");
        }

        if (!double.IsFinite(standardUncertainty) || standardUncertainty < 0)
        {
            throw new ArgumentOutOfRangeException(
                nameof(standardUncertainty),
                standardUncertainty,
                $"The uncertainty of '{name}' must be finite and not negative."
            );
        }

        if (!(degreesOfFreedom >= 1))
        {
            throw new ArgumentOutOfRangeException(
                nameof(degreesOfFreedom),
                degreesOfFreedom,
                $"'{name}' must have at least one degree of freedom."
            );
        }

        Name = name;
        StandardUncertainty = standardUncertainty;
        DegreesOfFreedom = degreesOfFreedom;
        Distribution = distribution;
    }

    /// <summary>The name of its row in a budget.</summary>
    public string Name { get; }

    /// <summary>The standard uncertainty; never negative.</summary>
    public double StandardUncertainty { get; }

    /// <summary>The degrees of freedom of the standard uncertainty: one or more, and infinite if it is exactly known.</summary>
    public double DegreesOfFreedom { get; }

    /// <summary>The shape that Monte Carlo draws from.</summary>
    public Distribution Distribution { get; }

    /// <summary>The inputs that it was made with, or null if it is independent.</summary>
    internal CorrelatedInputs? Group { get; init; }

    /// <summary>Its row in the group's correlation matrix.</summary>
    internal int Place { get; init; }

    /// <summary>An input known by its standard uncertainty.</summary>
    public static Input Normal(
        string name,
        double value,
        double standardUncertainty,
        double degreesOfFreedom = double.PositiveInfinity
    ) => new(name, value, standardUncertainty, degreesOfFreedom, Distribution.Normal);

    /// <summary>An input that lies anywhere within ± a half-width (GUM 4.3.7).</summary>
    public static Input Rectangular(
        string name,
        double value,
        double halfWidth,
        double degreesOfFreedom = double.PositiveInfinity
    ) => new(name, value, halfWidth / Math.Sqrt(3), degreesOfFreedom, Distribution.Rectangular);

    /// <summary>An input within ± a half-width, likelier near the middle (GUM 4.3.9).</summary>
    public static Input Triangular(
        string name,
        double value,
        double halfWidth,
        double degreesOfFreedom = double.PositiveInfinity
    ) => new(name, value, halfWidth / Math.Sqrt(6), degreesOfFreedom, Distribution.Triangular);

    /// <summary>An input that swings sinusoidally through ± a half-width (GUM H.1.3.4).</summary>
    public static Input Arcsine(
        string name,
        double value,
        double halfWidth,
        double degreesOfFreedom = double.PositiveInfinity
    ) => new(name, value, halfWidth / Math.Sqrt(2), degreesOfFreedom, Distribution.Arcsine);

    /// <summary>The mean of two or more observations, with u = s/√n and n − 1 degrees of freedom (GUM 4.2).</summary>
    public static Input FromObservations(string name, IReadOnlyList<double> observations)
    {
        var n = observations.Count;
        ArgumentOutOfRangeException.ThrowIfLessThan(n, 2, nameof(observations));
        var mean = observations.Average();
        return Normal(name, mean, Math.Sqrt(observations.Sum(x => (x - mean) * (x - mean)) / (n - 1) / n), n - 1);
    }

    /// <summary>The correlation coefficient of this input and another.</summary>
    public double CorrelationWith(Input other)
    {
        if (ReferenceEquals(this, other))
        {
            return 1;
        }

        return Group is not null && Group == other.Group ? Group.Correlation(Place, other.Place) : 0;
    }

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}
