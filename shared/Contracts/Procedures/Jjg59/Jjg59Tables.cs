using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Jjg59;

/// <summary>
/// The tables of JJG 59-2022. A row's heading is an upper limit in MPa. Table 1 is
/// <see cref="LiquidPistonGauge.MpePercent"/>.
/// </summary>
internal static class Jjg59Tables
{
    /// <summary>The columns of every table below.</summary>
    public static readonly decimal[] Classes = [0.005m, 0.01m, 0.02m, 0.05m];

    /// <summary>Table 2 (5.2): the area's experimental or regression standard deviation, in %.</summary>
    public static readonly decimal[] AreaPercent = [0.001m, 0.002m, 0.004m, 0.01m];

    /// <summary>Table 3 (5.3): the error of a mass, in %.</summary>
    public static readonly decimal[] MassPercent = [0.001m, 0.002m, 0.008m, 0.02m];

    /// <summary>Table 4 (5.4): perpendicularity, in ′.</summary>
    public static readonly decimal[] PerpendicularityArcmin = [2, 2, 2, 5];

    /// <summary>Table 5 (5.5): the shortest rotation time, in s.</summary>
    // csharpier-ignore
    public static readonly LimitTable RotationSeconds = new(
        [0.6m, 50, 40, 30, 25],
        [6, 180, 150, 120, 60],
        [25, 210, 180, 150, 90],
        [60, 240, 210, 150, 120],
        [100, 240, 210, 150, 120],
        [160, 240, 210, 150, 120],
        [250, 360, 300, 240, 180],
        [500, null, 300, 240, 180]);

    /// <summary>Table 6 (5.6): the fastest fall, in mm/min.</summary>
    // csharpier-ignore
    public static readonly LimitTable FallRateMmPerMin = new(
        [0.6m, 0.15m, 0.2m, 0.3m, 0.8m],
        [6, 0.2m, 0.2m, 0.3m, 0.5m],
        [25, 0.2m, 0.2m, 0.5m, 0.5m],
        [60, 0.4m, 0.4m, 0.8m, 1.0m],
        [100, 0.4m, 0.4m, 0.8m, 1.0m],
        [160, 0.4m, 0.5m, 1.0m, 1.0m],
        [250, 0.5m, 0.6m, 1.0m, 1.5m],
        [500, null, 1.0m, 1.2m, 1.5m]);

    /// <summary>Table 7 (5.7): the nominal area in cm², then the discrimination for that area in mg.</summary>
    // csharpier-ignore
    public static readonly LimitTable Discrimination = new(
        [0.6m, 1, 20, 20, 50, 80],
        [6, 0.5m, 25, 40, 50, 100],
        [25, 0.2m, 20, 50, 80, 100],
        [60, 0.1m, 50, 80, 100, 200],
        [100, 0.1m, 50, 80, 100, 200],
        [160, 0.05m, 50, 80, 100, 200],
        [250, 0.02m, 50, 80, 100, 200],
        [500, 0.02m, null, 100, 150, 300]);

    /// <summary>Table 8 (5.8): the test pressure, then the largest drop in the last 5 min, in MPa.</summary>
    // csharpier-ignore
    public static readonly LimitTable Leak = new(
        [0.6m, 1, 0.02m, 0.02m, 0.025m, 0.05m],
        [6, 10, 0.2m, 0.2m, 0.25m, 0.5m],
        [25, 30, 0.3m, 0.3m, 0.5m, 1.0m],
        [60, 80, 0.5m, 0.75m, 1.25m, 2.0m],
        [100, 130, 1.0m, 1.5m, 2.0m, 3.0m],
        [160, 200, 2.0m, 2.5m, 3.0m, 5.0m],
        [250, 300, 3.0m, 4.0m, 5.0m, 10.0m],
        [500, 500, null, 5.0m, 8.0m, 12.0m]);

    /// <summary>Table 9 (5.9): the change of area between two verifications, in %.</summary>
    public static readonly decimal[] DriftPercent = [0.004m, 0.008m, 0.012m, 0.03m];

    /// <summary>Table 14 (7.2.3.1): how far the room may be from 20 °C while the area is measured.</summary>
    public static readonly decimal[] TemperatureToleranceC = [0.5m, 0.5m, 1, 2];

    /// <summary>Table 15 (7.3.8): the start point, in MPa.</summary>
    public static readonly LimitTable StartPressure = new(
        [0.6m, 0.3m],
        [6, 1],
        [25, 2],
        [60, 10],
        [100, 10],
        [160, 20],
        [250, 25],
        [500, 50]
    );

    /// <summary>Table 11 (7.2.1.1): the rows of the standards that may verify a gauge of class 0.01 or below.</summary>
    public static decimal[] StandardRows(decimal row) =>
        row switch
        {
            25 => [25, 60],
            60 => [60, 100],
            100 => [100, 60, 160],
            160 => [160, 100, 250],
            250 => [250, 160, 500],
            500 => [500, 250],
            _ => [row],
        };

    /// <summary>Table 13 (7.2.2): the medium's kinematic viscosity, in mm²/s.</summary>
    public static (decimal Least, decimal Most) Viscosity(WorkingFluid fluid) =>
        fluid == WorkingFluid.Sebacate ? (20, 25) : (9, 12);

    /// <summary>Table 1, note 3: an upper limit that the table lacks takes the nearest row.</summary>
    public static decimal RowOf(decimal upperMpa) => StartPressure.Nearest(upperMpa);
}
