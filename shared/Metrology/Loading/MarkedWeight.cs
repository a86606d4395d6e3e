namespace Calibration.Metrology.Loading;

/// <summary>A piece that is marked in pressure, and so is right at only one place.</summary>
/// <param name="PressurePa">Its mark; positive.</param>
/// <param name="DensityKgM3">Its density.</param>
/// <param name="Sequence">j, from 1, if it is one of the equal main weights.</param>
public sealed record MarkedWeight(double PressurePa, double DensityKgM3, int? Sequence = null)
{
    /// <summary>The true mass that makes the marked pressure: JJG 59 formula (9) or, for a main weight, (10).</summary>
    public double TargetKg(double a0Cm2, double lambdaPerMpa, double gravityMS2, double airDensityKgM3) =>
        PressurePa
        * a0Cm2
        * 1e-4
        / gravityMS2
        * (1 + airDensityKgM3 / DensityKgM3)
        * (Sequence is { } j ? 1 + (2.0 * j - 1) * lambdaPerMpa * 1e-6 * PressurePa : 1);
}
