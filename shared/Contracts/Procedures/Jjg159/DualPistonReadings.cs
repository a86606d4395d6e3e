using Calibration.Metrology.Judging;
using Calibration.Metrology.Pistons;

namespace Calibration.Contracts.Procedures.Jjg159;

/// <summary>The record of annex A. A run that is null was not made.</summary>
internal sealed record DualPistonReadings(
    GaugeReadings Common,
    MotionReadings Simple,
    MotionReadings Differential,
    LoadRun? RatioRun,
    StandardRun? AreaRun
)
{
    public bool NamesMedium { get; init; }
}

/// <summary>The area run, and the standard that it was made against.</summary>
internal sealed record StandardRun(
    LoadRun Run,
    decimal StandardA0Cm2,
    decimal StandardAreaMpePercent,
    PressureRange? StandardRange
);
