using System.Globalization;
using Calibration.Cli.Calculating;
using Calibration.Contracts.V1;
using Calibration.Metrology;

namespace Calibration.Cli.Evaluating;

/// <summary>A result's numbers as the report prints them. Only JSON carries every digit.</summary>
internal static class ResultFigures
{
    /// <summary>Four digits, or as many more as it takes for a value that fails not to print as its limit.</summary>
    public static string ItemValue(Item item) =>
        Enumerable
            .Range(4, 14)
            .Select(digits => Figures.Digits(item.Value, digits))
            .FirstOrDefault(printed =>
                Conforms(item, double.Parse(printed, CultureInfo.InvariantCulture))
                == (item.Outcome == Item.Types.Outcome.Pass)
            )
        ?? Figures.Digits(item.Value, 10);

    /// <summary>An expanded uncertainty is rounded up to two digits, and its result to the same place. Empty if the value is absent.</summary>
    public static string Value(IDictionary<string, double> values, string name) =>
        !values.TryGetValue(name, out var value)
            ? ""
            : name switch
            {
                "expandedU" or "standardSetU" => Text(Rounding.Uncertainty(Rounding.ToDecimal(value))),
                "expandedURelative" => Rounding
                    .Uncertainty(Rounding.ToDecimal(value))
                    .ToString("0.0e0", CultureInfo.InvariantCulture),
                "a0Cm2" or "apMaxCm2" when values.TryGetValue("expandedURelative", out var relative) && relative > 0 =>
                    Beside(value, relative * values["a0Cm2"]),
                "mean"
                or "meanUp"
                or "meanDown"
                or "meanError" when values.TryGetValue("expandedU", out var expanded) && expanded > 0 => Beside(
                    value,
                    expanded
                ),
                "error" when values.TryGetValue("errorDecimals", out var decimals) => Figures.Signed(
                    value,
                    (int)decimals
                ),
                "a0Cm2" or "apMaxCm2" or "areaCm2" or "k" => Text(Rounding.ToSignificant(Rounding.ToDecimal(value), 7)),
                "targetKg" or "actualKg" => Figures.Decimals(value, 7),
                "errorPercent" => Figures.Signed(value, 5),
                "uc" or "uRelative" or "uTypeARelative" or "uRepeatability" or "sLambdaPerMpa" or "headLimitM" =>
                    Figures.Digits(value, 3),
                "lambdaPerMpa" or "correlation" or "a0DriftPercent" or "apMaxDriftPercent" => Figures.Digits(value, 4),
                _ => Figures.Digits(value, 7),
            };

    private static bool Conforms(Item item, double value) =>
        item.LimitIsMinimum ? value >= item.Limit : value <= item.Limit;

    private static string Beside(double value, double expandedUncertainty) =>
        Text(Rounding.WithUncertainty(Rounding.ToDecimal(value), Rounding.ToDecimal(expandedUncertainty)).Result);

    private static string Text(decimal value) => value.ToString(CultureInfo.InvariantCulture);
}
