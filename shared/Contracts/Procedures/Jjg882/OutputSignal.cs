using Calibration.Metrology.Uncertainty;
using static Calibration.Metrology.Rounding;

namespace Calibration.Contracts.Procedures.Jjg882;

/// <summary>The pressures at the two ends of a span.</summary>
internal sealed record SpanSetting(decimal Lower, decimal Upper)
{
    /// <summary>P_m.</summary>
    public decimal Width => Upper - Lower;
}

/// <summary>
/// A transmitter's output at the two ends of its span. It falls as the pressure rises if <paramref name="AtUpper"/> is
/// the smaller.
/// </summary>
internal sealed record OutputSignal(decimal AtLower, decimal AtUpper, string Unit, bool IsSquareRoot)
{
    /// <summary>|I_m|.</summary>
    public decimal Span => Math.Abs(AtUpper - AtLower);

    /// <summary>
    /// (D.2): I_L = I_0 + I_m·(P − P_lower)/P_m. A square-root output follows the root of that fraction, and rests at
    /// I_0 below the span.
    /// </summary>
    public decimal Ideal(SpanSetting span, decimal pressure) =>
        AtLower
        + (
            IsSquareRoot
                ? (AtUpper - AtLower) * Root((pressure - span.Lower) / span.Width)
                : (AtUpper - AtLower) * (pressure - span.Lower) / span.Width
        );

    /// <summary>
    /// The same, as a model. Ruling: at the lower end, where the root has no finite slope, a square-root output takes no uncertainty
    /// from the pressure: the ports are equalised there.
    /// </summary>
    public Uncertain Ideal(SpanSetting span, decimal nominal, Uncertain pressure)
    {
        var fraction = (pressure - ToDouble(span.Lower)) / ToDouble(span.Width);
        var response = fraction;
        if (IsSquareRoot)
        {
            response = nominal > span.Lower && fraction.Value > 0 ? Uncertain.Sqrt(fraction) : 0;
        }

        return ToDouble(AtLower) + ToDouble(AtUpper - AtLower) * response;
    }

    // One step of Newton's method doubles a double's digits, so that the root of 0.49 is 0.7 and a tie rounds as it should.
    private static decimal Root(decimal value)
    {
        var guess = ToDecimal(Math.Sqrt(ToDouble(Math.Max(0, value))));
        return guess == 0 ? 0 : (guess + value / guess) / 2;
    }
}
