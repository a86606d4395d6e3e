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
    };

    /// <summary>A unit's D-SI name and the factor that a value takes on the way: a percentage becomes a ratio. Null for a unit that is not listed.</summary>
    public static (string Name, decimal Factor)? Find(string unit) =>
        unit == "%" ? (ByName[""], 0.01m)
        : ByName.TryGetValue(unit, out var name) ? (name, 1)
        : null;
}
