using Calibration.Metrology.Pistons;

namespace Calibration.Metrology.Jjg59;

/// <summary>The working fluids of table 13.</summary>
internal enum Fluid
{
    Sebacate = 1,
    OilKerosene = 2,
}

/// <summary>The record of annex C. Pressures are in the gauge's unit, and whatever is null was not recorded.</summary>
internal sealed record Readings(GaugeReadings Common, Motion Motion)
{
    public Fluid? Medium { get; init; }

    public decimal? RotationPressure { get; init; }

    public decimal? FallRatePressure { get; init; }

    public bool UseGravityIsMeasured { get; init; }

    public Floating? CrossFloat { get; init; }

    public decimal? PreviousA0Cm2 { get; init; }

    public decimal? PreviousApMaxCm2 { get; init; }
}
