using Calibration.Metrology.Judging;
using Calibration.Metrology.Uncertainty;
using static Calibration.Metrology.Rounding;

namespace Calibration.Contracts.Procedures.Jjg882;

/// <summary>The fluid between the standard's reference level and the transmitter's port, under the lab's gravity.</summary>
internal sealed record HeadColumn(LevelDifference Head, decimal GravityMS2, decimal? GravityHalfWidthMS2)
{
    /// <summary>The air that stands beside the column. Ruling: it counts for a gas, unless the transmitter is absolute.</summary>
    public decimal AirDensityKgM3 { get; init; }

    /// <summary>(D.4): ΔP = ρ·g·h, less the column of air.</summary>
    public decimal PressurePa => (Head.DensityKgM3 - AirDensityKgM3) * GravityMS2 * Head.HeightM;

    /// <summary>Formula (1): the height below which the head could be neglected.</summary>
    public decimal? NegligibleHeightM(decimal? accuracyClass, decimal spanPa) =>
        accuracyClass / 100 * spanPa / (10 * Head.DensityKgM3 * GravityMS2);

    /// <summary>D.8: ΔP in Pa, as a model.</summary>
    public Uncertain Model() =>
        Quantity("fluidDensityKgM3", Head.DensityKgM3, Head.DensityHalfWidthKgM3)
            * Quantity("gravityMS2", GravityMS2, GravityHalfWidthMS2)
            * Quantity("heightM", Head.HeightM, Head.HeightHalfWidthM)
        - ToDouble(AirDensityKgM3 * GravityMS2 * Head.HeightM);

    private static Uncertain Quantity(string name, decimal value, decimal? halfWidth) =>
        halfWidth is { } given
            ? Input.Rectangular(name, ToDouble(value), ToDouble(given))
            : Uncertain.Exact(ToDouble(value));
}
