using System.Globalization;
using Calibration.Metrology;

namespace Calibration.Cli.Calculating;

/// <summary>Numbers as the calculators print them. Only JSON carries every digit.</summary>
internal static class Figures
{
    public static string Digits(double value, int most) =>
        Math.Abs(value) is 0 or (>= 1e-4 and < 1e15)
            ? Rounding
                .Trimmed(Rounding.ToSignificant(Rounding.ToDecimal(value), most))
                .ToString(CultureInfo.InvariantCulture)
            : value.ToString($"0.{new string('#', most - 1)}e0", CultureInfo.InvariantCulture);

    public static string Decimals(double value, int decimals) =>
        Math.Abs(value) < 1e15
            ? Rounding
                .ToDecimals(Rounding.ToDecimal(value), Math.Min(decimals, 12))
                .ToString(CultureInfo.InvariantCulture)
            : Digits(value, 15);

    public static string Signed(double value, int decimals) => (value > 0 ? "+" : "") + Decimals(value, decimals);
}
