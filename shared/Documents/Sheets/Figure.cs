using System.Globalization;

namespace Calibration.Documents.Sheets;

/// <summary>A number as it is reported. Its scale is the number of decimals printed.</summary>
internal sealed record Figure(decimal Value, string Unit = "")
{
    /// <summary>What is printed before it, such as ≤ or ±.</summary>
    public string Sign { get; init; } = "";

    /// <summary>True to print it with a power of ten.</summary>
    public bool Scientific { get; init; }

    /// <summary>Its rounded expanded uncertainty, in its own unit. The DCC gives it with the value.</summary>
    public (decimal Expanded, decimal CoverageFactor)? Uncertainty { get; init; }

    public string Number => Sign + (Scientific && Value != 0 ? WithPower(Digits(Math.Abs(Value))) : Digits(Value));

    public static string Digits(decimal value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>A unit as it follows a number, never parted from it by the end of a line.</summary>
    public static string After(string unit) => unit is "" or "%" or "′" or "°" ? unit : "\u00A0" + unit;

    public override string ToString() => Number + After(Unit);

    private string WithPower(string digits)
    {
        var significant = digits.Replace(".", "", StringComparison.Ordinal).TrimStart('0');
        var power = Metrology
            .Rounding.Exponent(Value)
            .ToString(CultureInfo.InvariantCulture)
            .Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']);
        return $"{(Value < 0 ? "-" : "")}{significant.Insert(1, ".").TrimEnd('.')}×10{string.Concat(power)}";
    }
}
