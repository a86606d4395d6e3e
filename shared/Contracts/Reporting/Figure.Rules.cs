using System.Globalization;
using Calibration.Metrology;

namespace Calibration.Contracts.Reporting;

// How many digits are printed. Each figure is rounded once, from the unrounded result.
internal sealed partial record Figure
{
    private const int ShortDigits = 5;
    private const int MostDecimals = 24;

    // From here up a double has no decimals. An unfinished record may hold any number.
    private const double Largest = 1e15;

    /// <summary>A value as it was recorded.</summary>
    public static Figure Exact(double value, string unit = "") =>
        new(Rounding.Trimmed(Rounding.ToDecimal(value)), unit)
        {
            HasPower = Math.Abs(value) is > 0 and < 1e-4 && unit is "" or "MPa⁻¹" or "℃⁻¹",
        };

    public static Figure Fixed(double value, int decimals, string unit = "") =>
        new(Rounding.ToDecimals(Computed(value), decimals), unit);

    public static Figure Significant(double value, int digits, string unit = "") =>
        new(Rounding.ToSignificant(Computed(value), digits), unit);

    public static Figure Scientific(double value, int digits, string unit = "") =>
        Significant(value, digits, unit) with
        {
            HasPower = true,
        };

    /// <summary>A value in full if it is short, as a limit or a single reading is; otherwise to some significant digits.</summary>
    public static Figure Brief(double value, int digits, string unit = "") =>
        Fixed(value, Places(Computed(value), digits), unit);

    /// <summary>Any number at all, to at most so many significant digits. A very small or large one has a power of ten.</summary>
    public static string Short(double value, int digits = 12)
    {
        if (!double.IsFinite(value))
        {
            return value.ToString(CultureInfo.InvariantCulture);
        }

        if (Math.Abs(value) is 0 or (>= 1e-4 and < Largest))
        {
            return Digits(Rounding.Trimmed(Significant(value, digits).Value));
        }

        var parts = value.ToString("E14", CultureInfo.InvariantCulture).Split('E');
        var mantissa = Rounding.ToSignificant(decimal.Parse(parts[0], CultureInfo.InvariantCulture), digits);
        var power = int.Parse(parts[1], CultureInfo.InvariantCulture);
        return Math.Abs(mantissa) < 10
            ? Digits(Rounding.Trimmed(mantissa)) + Power(power)
            : Digits(Math.Sign(mantissa)) + Power(power + 1);
    }

    /// <summary>An expanded uncertainty, rounded up to two significant digits.</summary>
    public static Figure Uncertainty(double expanded, string unit = "") =>
        new(Rounding.Uncertainty(Computed(expanded)), unit);

    /// <summary>A result to the place of its expanded uncertainty, and that uncertainty.</summary>
    public static (Figure Result, Figure Uncertainty) WithUncertainty(
        double value,
        double expanded,
        double coverageFactor,
        string unit
    )
    {
        var (result, uncertainty) = Rounding.WithUncertainty(Computed(value), Computed(expanded));
        return (new(result, unit) { Expanded = (uncertainty, Exact(coverageFactor).Value) }, new(uncertainty, unit));
    }

    /// <summary>
    /// A value and the limit of its magnitude, with as many further digits as it takes for the two to bear out the verdict:
    /// 0.0080004 fails a limit of 0.008, so it is not printed as 0.00800.
    /// </summary>
    public static (Figure Value, Figure Limit) Judged(
        double value,
        double limit,
        bool minimum,
        bool beyond,
        string unit,
        int? decimals = null
    )
    {
        var (found, allowed) = (Computed(value), Computed(limit));
        var limitPlaces = Places(allowed, 4);
        for (var places = decimals ?? Math.Max(Places(found, 3), limitPlaces); places <= MostDecimals; places++)
        {
            if (Pair(places, limitPlaces) is { } pair)
            {
                return pair;
            }

            if (Pair(places, Math.Clamp(places, limitPlaces, Rounding.DecimalsOf(allowed))) is { } finer)
            {
                return finer;
            }
        }

        return (Exact(value, unit), Exact(limit, unit));

        (Figure, Figure)? Pair(int valuePlaces, int boundPlaces)
        {
            var (shown, bound) = (Rounding.ToDecimals(found, valuePlaces), Rounding.ToDecimals(allowed, boundPlaces));
            return (minimum ? shown < bound : Math.Abs(shown) > bound) == beyond
                ? (new(shown, unit), new(bound, unit))
                : null;
        }
    }

    /// <summary>
    /// The decimals that the finest of some recorded values has. A file does not keep trailing zeros, so a column
    /// shares them.
    /// </summary>
    public static int Resolution(IEnumerable<double> values) =>
        values
            .Where(value => Math.Abs(value) < Largest)
            .Select(value => Rounding.DecimalsOf(Computed(value)))
            .DefaultIfEmpty()
            .Max();

    // The last two digits of a computed double are noise, which must not tip a tie or push an uncertainty up a step.
    private static decimal Computed(double value) =>
        Rounding.ToDecimal(
            double.Parse(value.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
        );

    private static int Places(decimal value, int digits)
    {
        var (needed, exponent) = (Rounding.DecimalsOf(value), Rounding.Exponent(value));
        return needed + exponent < ShortDigits ? needed : Math.Clamp(digits - 1 - exponent, 0, needed);
    }
}
