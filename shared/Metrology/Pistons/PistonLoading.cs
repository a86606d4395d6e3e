using Calibration.Metrology.Judging;

namespace Calibration.Metrology.Pistons;

/// <summary>What lies on a piston, and that piston's temperature where a formula needs it.</summary>
internal sealed record PistonLoading(IReadOnlyList<(decimal MassKg, decimal DensityKgM3)> Pieces, decimal? TemperatureC)
{
    /// <summary>Σm.</summary>
    public decimal MassKg => Pieces.Sum(piece => piece.MassKg);

    /// <summary>The density of all the pieces together.</summary>
    public decimal DensityKgM3 => MassKg / Pieces.Sum(piece => piece.MassKg / piece.DensityKgM3);

    /// <summary>Σm·(1 − ρa/ρ).</summary>
    public decimal InAirKg(decimal airDensityKgM3) =>
        Pieces.Sum(piece => piece.MassKg * (1 - airDensityKgM3 / piece.DensityKgM3));

    /// <summary>θ = 1 + α·(t − 20).</summary>
    public decimal Expansion(decimal expansionPerC) =>
        1 + expansionPerC * (TemperatureC!.Value - RoomLimits.ReferenceC);

    /// <summary>γ·C/g: the mass that the meniscus round a piston adds to its load, with C = 2√(πA).</summary>
    public static decimal MeniscusKg(decimal surfaceTensionNPerM, decimal areaCm2, decimal gravityMS2) =>
        surfaceTensionNPerM
        * Rounding.ToDecimal(2 * Math.Sqrt(Math.PI * Rounding.ToDouble(areaCm2 / 1e4m)))
        / gravityMS2;
}
