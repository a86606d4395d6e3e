namespace Calibration.Metrology.Uncertainty;

/// <summary>An interval that holds the measurand with a stated probability.</summary>
/// <param name="Low">The lower end.</param>
/// <param name="High">The upper end.</param>
public readonly record struct CoverageInterval(double Low, double High)
{
    /// <summary>The distance between the ends.</summary>
    public double Length => High - Low;
}
