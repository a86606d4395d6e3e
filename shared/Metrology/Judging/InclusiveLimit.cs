namespace Calibration.Metrology.Judging;

/// <summary>Limits are inclusive. Readings are compared with them exactly, as decimals.</summary>
internal static class InclusiveLimit
{
    // A fit or a quotient carries binary noise of up to 1e-11 of a limit, and a value that equals its limit must pass.
    private const decimal Noise = 1e-10m;

    /// <summary>True if the magnitude of a computed value is beyond a limit.</summary>
    public static bool IsExceeded(decimal limit, decimal computed) => Math.Abs(computed) > limit * (1 + Noise);

    /// <inheritdoc cref="IsExceeded(decimal, decimal)"/>
    public static bool IsExceeded(decimal limit, double computed) => IsExceeded(limit, Rounding.ToDecimal(computed));

    /// <summary>True if a value is within two ends that may have come through a change of unit.</summary>
    public static bool IsBetween(decimal value, decimal lower, decimal upper) =>
        value >= lower - Math.Abs(lower) * Noise && value <= upper + Math.Abs(upper) * Noise;
}
