using Calibration.Metrology.Judging;
using Calibration.Metrology.Pistons;

namespace Calibration.Contracts.Procedures.Jjg59;

/// <summary>A cross-float. Each value that its formula uses is present; the others may be null.</summary>
internal sealed record CrossFloatRun(
    AreaFormula Formula,
    StandardGauge Standard,
    decimal StandardA0Cm2,
    IReadOnlyList<Equilibrium> Balances
)
{
    public decimal? StandardLambdaPerMpa { get; init; }

    public decimal? StandardExpansionPerC { get; init; }

    public decimal? ExpansionPerC { get; init; }

    public decimal AirDensityKgM3 { get; init; }

    /// <summary>The lab's gravity.</summary>
    public decimal? GravityMS2 { get; init; }

    /// <summary>The start point of an initial balance; null in a direct one.</summary>
    public StartBalance? Start { get; init; }

    /// <summary>H, positive when the standard's reference level is the higher.</summary>
    public decimal? HeightM { get; init; }

    public decimal? HeightHalfWidthM { get; init; }

    public decimal? SurfaceTensionNPerM { get; init; }

    public Influences? Influences { get; init; }
}

/// <summary>One balance, at its whole nominal pressure.</summary>
internal sealed record Equilibrium(
    Direction Stroke,
    decimal Pressure,
    PistonLoading Standard,
    PistonLoading Test,
    decimal? FluidDensityKgM3
);

/// <summary>p0, t_s0 and t_0. The whole loads enter no formula, and are only held against p0.</summary>
internal sealed record StartBalance(decimal Pressure, decimal? StandardC, decimal? TestC)
{
    public decimal? StandardKg { get; init; }

    public decimal? TestKg { get; init; }
}
