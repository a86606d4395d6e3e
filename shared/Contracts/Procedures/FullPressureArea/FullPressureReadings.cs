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

    /// <summary>γ, and the nominal area that gives the circumference; null for a gas.</summary>
    public (decimal SurfaceTensionNPerM, decimal NominalAreaCm2)? Meniscus { get; init; }

    public LevelDifference? Head { get; init; }

    public Influences Influences { get; init; } = new();

    /// <summary>The standard's range, where it is recorded.</summary>
    public PressureRange? StandardRange { get; init; }
}

/// <summary>The standard's pressure, and the whole load that balanced it.</summary>
internal sealed record KnownPressure(decimal Pressure, PistonLoading Load, Direction? Stroke);
