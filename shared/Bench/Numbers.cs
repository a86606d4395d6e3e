using System.Globalization;
using Calibration.Metrology;

namespace Calibration.Bench;

/// <summary>Numbers between the wire, the record and the operator.</summary>
public static class Numbers
{
    /// <summary>No bench quantity comes near this, and every overload code lies beyond it.</summary>
    internal const double Largest = 1e15;

    /// <summary>Fixed-point and without trailing zeros: a PACE takes a letter after a number for a multiplier.</summary>
    public static string Print(decimal value) => value.ToString("0.############", CultureInfo.InvariantCulture);

    /// <summary>A number as a person types it, in any width; null if it is none. A comma is never guessed at.</summary>
    public static decimal? Typed(string text) =>
        decimal.TryParse(
            Narrow(text),
            NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out var number
        )
        && Math.Abs(number) < 1e12m
            ? number
            : null;

    /// <summary>A typed text, trimmed, with ASCII for what a Chinese input method gives.</summary>
    internal static string Narrow(string text) =>
        string.Concat(
                text.Select(letter =>
                    letter switch
                    {
                        >= '！' and <= '～' => (char)(letter - '！' + '!'),
                        '。' => '.',
                        '−' => '-',
                        '\u3000' => ' ',
                        _ => letter,
                    }
                )
            )
            .Trim();

    /// <summary>The decimal that a record's number prints as.</summary>
    internal static decimal Exact(double value)
    {
        if (!(Math.Abs(value) < Largest))
        {
            throw new BenchException(Fault.Setup, "record.number", value);
        }

        return Rounding.ToDecimal(value);
    }
}
