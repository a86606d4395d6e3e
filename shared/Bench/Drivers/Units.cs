namespace Calibration.Bench.Drivers;

/// <summary>The units that instruments report in. Columns of water and mercury are left out: makers differ on their temperature.</summary>
internal static class Units
{
    /// <summary>Pascals in one unit; null for another unit. Instruments write MPA for the megapascal, and none has the millipascal.</summary>
    public static decimal? Pascals(string unit) =>
        unit.Trim(' ').ToUpperInvariant() switch
        {
            "PA" => 1m,
            "HPA" or "MBAR" => 100m,
            "KPA" => 1_000m,
            "BAR" => 100_000m,
            "MPA" => 1_000_000m,
            "PSI" => 6_894.757_293_168m,
            "TORR" => 133.322_368_421m,
            "ATM" => 101_325m,
            "KG/CM2" or "KGF/CM2" => 98_066.5m,
            _ => null,
        };

    public static Measured Pressure(decimal value, string unit, string raw) =>
        new(value * (Pascals(unit) ?? throw Unknown(unit, raw)), "Pa", raw);

    public static Measured Mass(decimal value, string unit, string raw) =>
        new(
            value
                * unit switch
                {
                    "kg" => 1m,
                    "g" => 0.001m,
                    "mg" => 0.000_001m,
                    _ => throw Unknown(unit, raw),
                },
            "kg",
            raw
        );

    /// <summary>An escaped byte in a unit is noise on the line, so that reply is asked for again.</summary>
    private static BenchException Unknown(string unit, string raw) =>
        unit.Contains('\\') ? Reply.Garbled(raw) : new(Fault.Instrument, "reply.unit", unit, raw);
}
