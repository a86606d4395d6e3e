using System.Globalization;
using Calibration.Metrology;

namespace Calibration.Contracts.Reporting;

/// <summary>A number as it is reported, in a PDF, a DCC, a terminal or a page. Its scale is the number of decimals printed.</summary>
internal sealed partial record Figure(decimal Value, string Unit = "")
{
    /// <summary>What is printed before it, such as ≤ or ±.</summary>
    public string Sign { get; init; } = "";

    /// <summary>True to print it with a power of ten.</summary>
    public bool HasPower { get; init; }

    /// <summary>Its rounded expanded uncertainty, in its own unit. The DCC gives it with the value.</summary>
    public (decimal Uncertainty, decimal CoverageFactor)? Expanded { get; init; }

    /// <summary>The figure without its unit.</summary>
    public string Number =>
        Sign + (HasPower && Value != 0 ? Mantissa + Power(Rounding.Exponent(Value)) : Digits(Value));

    private string Mantissa
    {
        get
        {
            var significant = Digits(Math.Abs(Value)).Replace(".", "", StringComparison.Ordinal).TrimStart('0');
            return (Value < 0 ? "-" : "") + significant.Insert(1, ".").TrimEnd('.');
        }
    }

    public static string Digits(decimal value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>A unit as it follows a number, never parted from it by the end of a line.</summary>
    public static string After(string unit) => unit is "" or "%" or "′" or "°" ? unit : "\u00A0" + Symbol(unit);

    /// <summary>A unit as it is set in type, where a record spells it in plain letters.</summary>
    public static string Symbol(string unit) =>
        unit.Replace("H2O", "H₂O", StringComparison.Ordinal).Replace("cm2", "cm²", StringComparison.Ordinal);

    /// <summary>With a plus sign if it is positive, as an adjustment has.</summary>
    public Figure Signed() => this with { Sign = Value > 0 ? "+" : "" };

    public override string ToString() => Number + After(Unit);

    private static string Power(int power) =>
        "×10" + string.Concat(Digits(power).Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']));
}
