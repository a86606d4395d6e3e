namespace Calibration.Metrology;

/// <summary>The density of moist air, in kg/m³.</summary>
public static class AirDensity
{
    /// <summary>The conventional density, which holds where neither a density nor the barometer is recorded.</summary>
    public const decimal Conventional = 1.2m;

    /// <summary>
    /// CIPM-2007 (Picard et al., Metrologia 45 (2008) 149) with a CO₂ fraction of 0.0004. It is stated for 600 to 1100 hPa and 15 to 27 °C.
    /// </summary>
    public static decimal Cipm2007(decimal barometerHpa, decimal temperatureC, decimal humidityPercent)
    {
        const double gasConstant = 8.314472,
            dryAirMolarMass = 0.02896546,
            waterMolarMass = 0.01801528;
        var p = Rounding.ToDouble(barometerHpa * 100);
        var t = Rounding.ToDouble(temperatureC);
        var kelvin = t + 273.15;

        var saturation = Math.Exp(
            (1.2378847e-5 * kelvin * kelvin) - (1.9121316e-2 * kelvin) + 33.93711047 - (6.3431645e3 / kelvin)
        );
        var enhancement = 1.00062 + (3.14e-8 * p) + (5.6e-7 * t * t);
        var vapour = Rounding.ToDouble(humidityPercent / 100) * enhancement * saturation / p;
        var compressibility =
            1
            - (
                p
                / kelvin
                * (
                    1.58123e-6
                    - (2.9331e-8 * t)
                    + (1.1043e-10 * t * t)
                    + ((5.707e-6 - (2.051e-8 * t)) * vapour)
                    + ((1.9898e-4 - (2.376e-6 * t)) * vapour * vapour)
                )
            )
            + (p * p / (kelvin * kelvin) * (1.83e-11 - (0.765e-8 * vapour * vapour)));

        return Rounding.ToDecimal(
            p
                * dryAirMolarMass
                / (compressibility * gasConstant * kelvin)
                * (1 - (vapour * (1 - (waterMolarMass / dryAirMolarMass))))
        );
    }
}
