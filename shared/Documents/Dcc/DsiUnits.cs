using Calibration.Metrology;

namespace Calibration.Documents.Dcc;

/// <summary>Units in the notation of the D-SI.</summary>
internal static class DsiUnits
{
    private static readonly Dictionary<string, string> ByName = new(StringComparer.Ordinal)
    {
        [""] = @"\one",
        ["Pa"] = @"\pascal",
        ["hPa"] = @"\hecto\pascal",
        ["kPa"] = @"\kilo\pascal",
        ["MPa"] = @"\mega\pascal",
        ["MPa⁻¹"] = @"\mega\pascal\tothe{-1}",
        ["cm²"] = @"\centi\metre\tothe{2}",
        ["m"] = @"\metre",
        ["kg"] = @"\kilogram",
        ["mg"] = @"\milli\gram",
        ["kg/m³"] = @"\kilogram\metre\tothe{-3}",
        ["m/s²"] = @"\metre\second\tothe{-2}",
        ["mm/min"] = @"\milli\metre\minute\tothe{-1}",
        ["s"] = @"\second",
        ["min"] = @"\minute",
        ["h"] = @"\hour",
        ["′"] = @"\arcminute",
        ["℃"] = @"\degreecelsius",
        ["℃⁻¹"] = @"\kelvin\tothe{-1}",
        ["mA"] = @"\milli\ampere",
        ["V"] = @"\volt",
        ["MΩ"] = @"\mega\ohm",
        ["Ω"] = @"\ohm",
        ["kV"] = @"\kilo\volt",
        ["mV"] = @"\milli\volt",
        ["g"] = @"\gram",
        ["mm"] = @"\milli\metre",
        ["°"] = @"\degree",
        ["°C"] = @"\degreecelsius",
    };

    /// <summary>
    /// The units in which a value is given, each with the factor that it takes on the way; none for a unit that is not known.
    /// A percentage becomes a ratio. A pressure in a unit outside the SI is given in pascals, and then as it was recorded.
    /// </summary>
    public static (string Name, decimal Factor)[] Of(string unit)
    {
        if (ByName.TryGetValue(unit, out var name))
        {
            return [(name, 1)];
        }

        if (PressureUnit.Find(unit) is { } pressure)
        {
            return [(ByName["Pa"], pressure.Pascals), (OutsideSi(unit), 1)];
        }

        return unit == "%" ? [(ByName[""], 0.01m)] : [];
    }

    // The D-SI has names for three of them. A bar before any other says that it has none.
    private static string OutsideSi(string unit) =>
        unit switch
        {
            "bar" => @"\bar",
            "mbar" => @"\milli\bar",
            "mmHg" => @"\mmHg",
            _ => "|" + unit,
        };
}
