using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Jjg882;

/// <summary>The tables of JJG 882-2019. Limits are in percent of the output span.</summary>
internal static class Jjg882Tables
{
    /// <summary>Table 1 (5.1, 5.2): the class, which is also its MPE; its hysteresis at a first verification; and afterwards.</summary>
    // csharpier-ignore
    public static readonly LimitTable Hysteresis = new(
        [0.05m, 0.04m, 0.05m],
        [0.075m, 0.06m, 0.075m],
        [0.1m, 0.08m, 0.1m],
        [0.2m, 0.16m, 0.2m],
        [0.25m, 0.20m, 0.25m],
        [0.5m, 0.4m, 0.5m],
        [1.0m, 0.8m, 1.0m],
        [1.5m, 1.2m, 1.5m]);

    /// <summary>Table 2 (5.3): the highest static pressure of the row in MPa, then classes 0.2 (0.25), 0.5, 1.0 and 1.5.</summary>
    // csharpier-ignore
    private static readonly LimitTable Static = new(
        [6.4m, 1.0m, 2.0m, 2.5m, 3.0m],
        [16, 1.5m, 3.0m, 3.5m, 4.0m],
        [25, 2.0m, 3.5m, 4.0m, 4.5m],
        [32, 2.0m, 4.5m, 5.0m, 5.5m],
        [40, 2.5m, 5.0m, 5.5m, 6.0m]);

    /// <summary>Table 2's two rows for a span of up to 6 kPa.</summary>
    // csharpier-ignore
    private static readonly LimitTable StaticOfSmallSpans = new(
        [6.4m, 1.5m, 3.0m, 3.5m, 4.0m],
        [16, 2.0m, 4.0m, 4.5m, 5.0m]);

    /// <summary>D.6.2: the range of n = 2…9 values over this is their standard deviation.</summary>
    public static readonly double[] RangeCoefficients = [1.13, 1.69, 2.06, 2.33, 2.53, 2.70, 2.85, 2.97];

    /// <summary>Table 2's cell; null where it has none: in a class better than 0.2, or above 40 MPa.</summary>
    public static decimal? StaticPercent(decimal accuracyClass, decimal staticMpa, decimal spanPa)
    {
        var column = Array.IndexOf([0.25m, 0.5m, 1.0m, 1.5m], accuracyClass == 0.2m ? 0.25m : accuracyClass);
        var table = spanPa <= 6000 && staticMpa <= 16 ? StaticOfSmallSpans : Static;
        return column < 0 || staticMpa > 40
            ? null
            : table[table.Headings.First(highest => staticMpa <= highest), column];
    }
}
