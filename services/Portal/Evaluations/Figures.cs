using System.Globalization;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Portal.Shell;

namespace Calibration.Portal.Evaluations;

/// <summary>Results as the screen shows them. Judging is done on the unrounded values, and documents round by their own rules.</summary>
internal static class Figures
{
    /// <summary>A value as it was given.</summary>
    public static string Plain(double value) => Format(value.ToString("R", CultureInfo.InvariantCulture));

    public static string Significant(double value, int digits) =>
        value == 0 ? "0"
        : Math.Abs(value) < 1e-4
            ? Format(value.ToString("0." + new string('0', digits - 1) + "E0", CultureInfo.InvariantCulture))
        : Fixed(value, digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value))));

    /// <summary>A named result, to the digits that mean something for it; empty if there is none.</summary>
    public static string Of(string name, IReadOnlyDictionary<string, double> values) =>
        !values.TryGetValue(name, out var value)
            ? ""
            : name switch
            {
                "error" or "hysteresis" when values.TryGetValue("errorDecimals", out var decimals) => Fixed(
                    value,
                    (int)decimals
                ),
                "idealOutput" => Fixed(value, (int)values.GetValueOrDefault("errorDecimals", 3) + 1),
                "a0Cm2" or "apMaxCm2" or "areaCm2" or "k" or "targetKg" => Significant(value, 7),
                "errorPercent" or "a0DriftPercent" or "apMaxDriftPercent" => Fixed(value, 4),
                "expandedU"
                or "expandedURelative"
                or "uRelative"
                or "uTypeARelative"
                or "sLambdaPerMpa"
                or "standardSetU"
                or "headLimitM" => Significant(value, 2),
                "gravityMS2" or "useGravityMS2" => Short(value, 7),
                _ => Short(value, 4),
            };

    /// <summary>An item's value, with as many digits as it takes to tell it from its limit.</summary>
    public static string Beside(double value, double limit) =>
        Enumerable
            .Range(4, 11)
            .Select(digits =>
                (Value: Short(value, digits), Size: Short(Math.Abs(value), digits), Limit: Short(limit, digits))
            )
            .FirstOrDefault(shown => shown.Size != shown.Limit || Math.Abs(value) == limit)
            .Value
        ?? Plain(value);

    /// <summary>Rounded, with no trailing zeros.</summary>
    public static string Short(double value, int digits) =>
        Plain(
            double.Parse(value.ToString("E" + (digits - 1), CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
                + 0.0
        );

    /// <summary>A device's class and range.</summary>
    public static string Nameplate(Device device, Language language) =>
        string.Join(
            " · ",
            new[]
            {
                device.HasAccuracyClass
                    ? PortalComponent.Texts.Get("result.class", Plain(device.AccuracyClass)).In(language)
                    : null,
                device.Range is { HasLower: true, HasUpper: true } range
                    ? PortalComponent
                        .Texts.Get("result.range", Plain(range.Lower), Plain(range.Upper), range.Unit)
                        .In(language)
                    : null,
            }.OfType<string>()
        );

    private static string Fixed(double value, int decimals) =>
        Math.Clamp(decimals, 0, 15) is var places && Math.Round(value, places) is var rounded
            ? Format((rounded + 0.0).ToString("F" + places, CultureInfo.InvariantCulture))
            : "";

    // 3.2E-06 becomes 3.2×10⁻⁶.
    private static string Format(string number) =>
        (
            number.Split('E') is [var mantissa, var exponent]
                ? $"{mantissa}×10{string.Concat(int.Parse(exponent, CultureInfo.InvariantCulture).ToString(CultureInfo.InvariantCulture).Select(sign => sign == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[sign - '0']))}"
                : number
        ).Replace('-', '−');
}
