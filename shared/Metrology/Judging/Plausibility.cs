namespace Calibration.Metrology.Judging;

/// <summary>How far values may be from each other before one of them must be a slip. The manual gives the reason for each.</summary>
internal static class Plausibility
{
    /// <summary>The deepest vacuum, as a gauge pressure: no barometer reads more.</summary>
    public const decimal DeepestVacuumPa = -110_000;

    /// <summary>The most that a test pressure may be, as a multiple of the prescribed one.</summary>
    public const decimal MostOverpressure = 3;

    /// <summary>True if a value is over 5 % from what it should be near.</summary>
    public static bool IsFarFrom(this decimal value, decimal expected) =>
        Math.Abs(value - expected) > 0.05m * Math.Abs(expected);

    /// <summary>The problem of a reading whose actual pressure is over a tenth of the span from its nominal one.</summary>
    public static IEnumerable<Remark> ActualPressures(
        IEnumerable<(decimal Nominal, decimal Actual)> readings,
        decimal span,
        PressureUnit unit,
        string clause
    ) =>
        readings
            .Where(reading => Math.Abs(reading.Actual - reading.Nominal) > span / 10)
            .Take(1)
            .Select(reading => new Remark("points.actual", clause, reading.Actual, reading.Nominal, unit));

    /// <summary>A gas's density follows its pressure, so one value cannot serve pressures that differ by over a tenth.</summary>
    public static IEnumerable<Remark> OneGasDensity(
        decimal densityKgM3,
        IReadOnlyList<decimal> pressures,
        string clause
    ) =>
        LevelDifference.IsGas(densityKgM3) && pressures.Count > 0 && pressures.Max() > 1.1m * pressures.Min()
            ? [new("one_gas_density", clause, densityKgM3)]
            : [];
}
