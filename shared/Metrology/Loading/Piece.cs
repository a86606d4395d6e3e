namespace Calibration.Metrology.Loading;

/// <summary>One piece of a weight set.</summary>
/// <param name="Id">Its mark.</param>
/// <param name="MassKg">Its true mass; positive.</param>
/// <param name="DensityKgM3">Its density; above the air's.</param>
public sealed record Piece(string Id, double MassKg, double DensityKgM3)
{
    /// <summary>m·(1 − ρa/ρ): the mass that would press as hard in a vacuum.</summary>
    public double BuoyedKg(double airDensityKgM3) => MassKg * (1 - airDensityKgM3 / DensityKgM3);
}
