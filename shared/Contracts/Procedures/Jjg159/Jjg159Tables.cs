using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Jjg159;

/// <summary>The tables of JJG 159-2008.</summary>
internal static class Jjg159Tables
{
    /// <summary>Table 1 (4.1). These are the columns of every list below.</summary>
    public static readonly decimal[] Classes = [0.02m, 0.05m];

    /// <summary>Table 2 (4.2): the differential piston's area, in %.</summary>
    public static readonly decimal[] AreaPercent = [0.01m, 0.02m];

    /// <summary>Table 3 (4.3): the ratio K, in %.</summary>
    public static readonly decimal[] RatioPercent = [0.005m, 0.02m];

    /// <summary>Table 4 (4.4): the error of a mass, in %.</summary>
    public static readonly decimal[] MassPercent = [0.005m, 0.01m];

    /// <summary>Table 5 (4.5): the perpendicularity of either piston, in ′.</summary>
    public static readonly decimal[] PerpendicularityArcmin = [2, 5];

    /// <summary>Table 6 (4.7): the simple piston's fastest fall, in mm/min.</summary>
    public static readonly decimal[] SimpleFallMmPerMin = [0.3m, 0.5m];

    /// <summary>Table 6 (4.7): the differential piston's.</summary>
    public static readonly decimal[] DifferentialFallMmPerMin = [0.5m, 1.0m];

    /// <summary>Table 7 (4.8): discrimination, in mg.</summary>
    public static readonly decimal[] DiscriminationMg = [10, 20];

    /// <summary>Table 8 (4.9): the upper limit, the test pressure and the largest drop, in MPa.</summary>
    // csharpier-ignore
    public static readonly LimitTable Leak = new(
        [0.25m, 0.4m, 0.01m],
        [0.6m, 0.8m, 0.02m],
        [1, 1.2m, 0.02m]);

    /// <summary>Table 11 (6.2.1.3): the medium's kinematic viscosity, in mm²/s.</summary>
    public static readonly (decimal Least, decimal Most) Viscosity = (9, 12);

    /// <summary>Table 12 (6.2.2): how far the room may be from 20 °C while the area is measured.</summary>
    public static readonly decimal[] TemperatureToleranceC = [1, 2];

    /// <summary>Table 13 (6.3.8): the loads on the simple piston, in kg. The differential piston takes half of each.</summary>
    public static readonly decimal[][] SimpleLoadsKg =
    [
        [0.2m, 0.4m, 0.6m, 0.8m, 1.0m],
        [0.2m, 0.6m, 1.0m],
    ];

    /// <summary>Table 14 (6.3.8): how far a start point may move, in mg.</summary>
    public static readonly decimal[] RecheckMg = [20, 25];
}
