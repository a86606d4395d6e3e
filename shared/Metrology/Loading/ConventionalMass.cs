namespace Calibration.Metrology.Loading;

/// <summary>What a balance shows: the mass of the reference weights that balance a body in air of 1.2 kg/m³.</summary>
public static class ConventionalMass
{
    /// <summary>The density of those reference weights, and of any mass that is given without one.</summary>
    public const double DensityKgM3 = 8000;

    /// <summary>JJG 59 formula (11): the true mass for each unit of conventional mass, at a density.</summary>
    public static double TruePerConventional(double densityKgM3) =>
        densityKgM3 == DensityKgM3 ? 1 : 0.99985 / (1 - 1.2 / densityKgM3);
}
