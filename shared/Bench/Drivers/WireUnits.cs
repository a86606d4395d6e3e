using Calibration.Metrology;

namespace Calibration.Bench.Drivers;

/// <summary>The units that instruments report in. Columns of water and mercury are left out: makers differ on their temperature.</summary>
internal static class WireUnits
{
    /// <summary>
    /// Pascals in one unit; null for another unit. Instruments write MPA for the megapascal, and none has the
    /// millipascal.
    /// </summary>
    public static decimal? Pascals(string unit) =>
        unit.Trim(' ').ToUpperInvariant() switch
        {
            "TORR" => 133.322_368_421m,
            "ATM" => 101_325m,
            "KG/CM2" => Pascals("KGF/CM2"),
            "MMH2O" or "MH2O" or "MMHG" => null,
            var symbol => PressureUnit.All.FirstOrDefault(known => known.Symbol.Is(symbol))?.Pascals,
        };

    public static Measured Pressure(decimal value, string unit, string raw)
    {
        if (Pascals(unit) is not { } pascals)
        {
            throw Unknown(unit, raw);
        }

        return new(value * pascals, "Pa", raw);
    }

    public static Measured Mass(decimal value, string unit, string raw) =>
        unit switch
        {
            "kg" => new(value, "kg", raw),
            "g" => new(value * 0.001m, "kg", raw),
            "mg" => new(value * 0.000_001m, "kg", raw),
            _ => throw Unknown(unit, raw),
        };

    /// <summary>An escaped byte in a unit is noise on the line, so that reply is asked for again.</summary>
    private static BenchException Unknown(string unit, string raw) =>
        unit.Contains('\\') ? Reply.Garbled(raw) : new(Fault.Instrument, "reply.unit", unit, raw);
}
