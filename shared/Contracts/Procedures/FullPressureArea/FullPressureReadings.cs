using Calibration.Metrology.Judging;
using Calibration.Metrology.Pistons;

namespace Calibration.Contracts.Procedures.FullPressureArea;

/// <summary>A piston balanced at known pressures, in gas or liquid. Pressures are in the unit of its range.</summary>
internal sealed record FullPressureReadings(
    PressureRange Range,
    decimal ExpansionPerC,
    decimal LambdaPerMpa,
    decimal GravityMS2,
    IReadOnlyList<KnownPressure> Balances
)
{
    public decimal AirDensityKgM3 { get; init; }

    public bool GravityIsMeasured { get; init; }

    /// <summary>γ; zero for a gas.</summary>
    public decimal SurfaceTensionNPerM { get; init; }

    /// <summary>It gives the circumference, and so is present wherever γ is not zero.</summary>
    public decimal? NominalAreaCm2 { get; init; }

    /// <summary>h, positive when the tested piston is the lower; null if no head is recorded.</summary>
    public decimal? HeightM { get; init; }

    public decimal? HeightHalfWidthM { get; init; }

    /// <summary>The density that serves each balance which has none of its own.</summary>
    public decimal? HeadDensityKgM3 { get; init; }

    public Influences Influences { get; init; } = new();

    /// <summary>The standard's range and certified points; null if the record names no standard.</summary>
    public ReferenceStandard? Standard { get; init; }

    /// <summary>ρ_l at a balance. It is known wherever there is a head.</summary>
    public decimal FluidDensityKgM3(KnownPressure balance) => balance.FluidDensityKgM3 ?? HeadDensityKgM3 ?? 0;

    /// <summary>p_s: what the standard gave, with its certificate's correction.</summary>
    public decimal PressurePa(KnownPressure balance) =>
        Range.ToPa(Standard?.Corrected(balance.Pressure) ?? balance.Pressure);
}

/// <summary>The standard's pressure, and the whole load that balanced it.</summary>
internal sealed record KnownPressure(
    decimal Pressure,
    PistonLoading Load,
    Direction? Stroke,
    decimal? FluidDensityKgM3
);
