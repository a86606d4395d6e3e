using System.Globalization;

namespace Calibration.Metrology;

/// <summary>Conversion between binary and decimal numbers, and rounding by GB/T 8170. Round once, and only what is reported.</summary>
public static class Rounding
{
    private const int MostDecimals = 28;

    /// <summary>The decimal that a double prints as: 0.1 gives exactly 0.1. Digits past the 28th decimal are rounded off.</summary>
    /// <exception cref="OverflowException">The value is not finite, or is beyond ±7.9e28.</exception>
    public static decimal ToDecimal(double value)
    {
        Span<char> text = stackalloc char[32];
        value.TryFormat(text, out var length, "R", CultureInfo.InvariantCulture);
        if (!decimal.TryParse(text[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out var result))
        {
            throw new OverflowException("The value has no decimal form.");
        }

        return result == 0 ? 0 : result;
    }

    /// <summary>The double nearest to a decimal, so that it prints as that decimal does. A cast can miss it by one bit.</summary>
    public static double ToDouble(decimal value)
    {
        Span<char> text = stackalloc char[32];
        value.TryFormat(text, out var length, default, CultureInfo.InvariantCulture);
        return value == 0 ? 0 : double.Parse(text[..length], NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// Rounds half to even. The result prints with exactly that many decimals (1.5 to three gives 1.500) and never as −0.
    /// Negative <paramref name="decimals"/> round to tens, hundreds and so on.
    /// </summary>
    public static decimal ToDecimals(decimal value, int decimals) => Round(value, decimals, MidpointRounding.ToEven);

    /// <summary>Rounds half to even to a multiple of an interval, such as 0.5 or 100 (GB/T 8170, 3.4).</summary>
    public static decimal ToInterval(decimal value, decimal interval)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(interval);
        return ToDecimals(Math.Round(value / interval, MidpointRounding.ToEven) * interval, DecimalsOf(interval));
    }

    /// <summary>Rounds half to even to a number of significant digits. Zero stays zero.</summary>
    public static decimal ToSignificant(decimal value, int digits) =>
        Significant(value, digits, MidpointRounding.ToEven).Value;

    /// <summary>An expanded uncertainty, rounded up to two significant digits: 0.0996 gives 0.10, and 0.0121 gives 0.013.</summary>
    public static decimal Uncertainty(decimal expandedUncertainty) =>
        Significant(Math.Abs(expandedUncertainty), 2, MidpointRounding.ToPositiveInfinity).Value;

    /// <summary>
    /// A result and its expanded uncertainty as they are printed: U rounded up to two significant digits, and the result half to even
    /// at the same place. 10.0234 with 0.0996 gives 10.02 and 0.10. With an uncertainty of zero the result is left as it is.
    /// </summary>
    public static (decimal Result, decimal ExpandedUncertainty) WithUncertainty(
        decimal result,
        decimal expandedUncertainty
    )
    {
        var (uncertainty, decimals) = Significant(
            Math.Abs(expandedUncertainty),
            2,
            MidpointRounding.ToPositiveInfinity
        );
        return (uncertainty == 0 ? result : ToDecimals(result, decimals), uncertainty);
    }

    /// <summary>The decimals that a value needs, trailing zeros not counted: three for 0.1280.</summary>
    public static int DecimalsOf(decimal value) => Trimmed(value).Scale;

    /// <summary>The same value without trailing zeros.</summary>
    public static decimal Trimmed(decimal value) => value / 1.0000000000000000000000000000m;

    /// <summary>The power of ten of a value's first digit: −2 for 0.0996, 3 for 1268, and 0 for zero.</summary>
    public static int Exponent(decimal value)
    {
        var exponent = 0;
        for (value = Math.Abs(value); value >= 10; value /= 10)
        {
            exponent++;
        }

        for (; value is > 0 and < 1; value *= 10)
        {
            exponent--;
        }

        return exponent;
    }

    /// <summary>
    /// A pressure that can be set. One of up to six significant digits is left as it is; a longer one, such as a change of unit gives,
    /// is rounded to four in the given direction.
    /// </summary>
    internal static decimal Settable(decimal value, MidpointRounding direction = MidpointRounding.ToEven) =>
        ToSignificant(value, 6) == value ? value : Significant(value, 4, direction).Value;

    private static (decimal Value, int Decimals) Significant(decimal value, int digits, MidpointRounding mode)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(digits);
        if (value == 0)
        {
            return (0, 0);
        }

        // A carry (0.0996 to 0.100) moves the first digit, and the last place with it.
        var rounded = Round(value, digits - 1 - Exponent(value), mode);
        var decimals = digits - 1 - Exponent(rounded);
        return (Round(rounded, decimals, mode), decimals);
    }

    private static decimal Round(decimal value, int decimals, MidpointRounding mode)
    {
        if (decimals < 0)
        {
            var interval = 1m;
            for (var place = 0; place < Math.Min(-decimals, MostDecimals); place++)
            {
                interval *= 10;
            }

            return Round(value / interval, 0, mode) * interval;
        }

        decimals = Math.Min(decimals, MostDecimals);
        var zero = new decimal(0, 0, 0, isNegative: false, (byte)decimals);
        var rounded = Math.Round(value, decimals, mode);
        return rounded == 0 ? zero : rounded + zero;
    }
}
