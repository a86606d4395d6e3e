namespace Calibration.Metrology;

/// <summary>A unit of pressure, by its conventional factor: water at 1000 kg/m³, mercury at 13595.1, and standard gravity.</summary>
public sealed class PressureUnit
{
    private PressureUnit(string symbol, decimal pascals) => (Symbol, Pascals) = (symbol, pascals);

    /// <summary>The pascal.</summary>
    public static PressureUnit Pa { get; } = new("Pa", 1);

    /// <summary>The kilopascal.</summary>
    public static PressureUnit KPa { get; } = new("kPa", 1e3m);

    /// <summary>The megapascal.</summary>
    public static PressureUnit MPa { get; } = new("MPa", 1e6m);

    /// <summary>Every unit that a range may have.</summary>
    public static IReadOnlyList<PressureUnit> All { get; } =
    [
        Pa,
        new("hPa", 100),
        KPa,
        MPa,
        new("mbar", 100),
        new("bar", 1e5m),
        new("psi", 6894.757293168361m),
        new("mmH2O", 9.80665m),
        new("mH2O", 9806.65m),
        new("mmHg", 133.322387415m),
        new("kgf/cm2", 98066.5m),
    ];

    /// <summary>How a record spells it, such as <c>kgf/cm2</c>.</summary>
    public string Symbol { get; }

    /// <summary>The pascals in one of it.</summary>
    public decimal Pascals { get; }

    /// <summary>The unit that a record spells so, or null if there is none. Case counts.</summary>
    public static PressureUnit? Find(string? symbol) => All.FirstOrDefault(unit => unit.Symbol == symbol);

    /// <summary>A pressure in this unit, given in another.</summary>
    public decimal ConvertTo(PressureUnit other, decimal pressure) => pressure * Pascals / other.Pascals;

    /// <summary>Its symbol.</summary>
    public override string ToString() => Symbol;
}
