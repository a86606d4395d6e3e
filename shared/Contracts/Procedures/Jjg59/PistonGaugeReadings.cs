using Calibration.Metrology.Pistons;

namespace Calibration.Contracts.Procedures.Jjg59;

/// <summary>The working fluids of table 13.</summary>
internal enum WorkingFluid
{
    Sebacate = 1,
    OilKerosene = 2,
}

/// <summary>The record of annex C. Pressures are in the gauge's unit, and whatever is null was not recorded.</summary>
internal sealed record PistonGaugeReadings(GaugeReadings Common, MotionReadings Motion)
{
    public WorkingFluid? Medium { get; init; }

    public decimal? RotationPressure { get; init; }

    public decimal? FallRatePressure { get; init; }

    public bool UseGravityIsMeasured { get; init; }

    public CrossFloatRun? CrossFloat { get; init; }

    public decimal? PreviousA0Cm2 { get; init; }

    public decimal? PreviousApMaxCm2 { get; init; }

    public decimal? PreviousLambdaPerMpa { get; init; }
}
