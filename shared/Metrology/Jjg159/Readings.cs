using Calibration.Metrology.Pistons;

namespace Calibration.Metrology.Jjg159;

/// <summary>The record of annex A. A run that is null was not made.</summary>
internal sealed record Readings(
    GaugeReadings Common,
    Motion Simple,
    Motion Differential,
    Run? RatioRun,
    StandardRun? AreaRun
);

/// <summary>The area run, and the standard that it was made against.</summary>
internal sealed record StandardRun(Run Run, decimal StandardA0Cm2, decimal StandardAreaMpePercent);
