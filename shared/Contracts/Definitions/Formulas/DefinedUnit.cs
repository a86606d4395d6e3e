using Calibration.Metrology;

namespace Calibration.Contracts.Definitions.Formulas;

/// <summary>
/// A unit in a definition. Formulas hold pressures in the instrument's unit and percentages as fractions.
/// Any other unit is a kind of quantity of its own, and is never converted.
/// </summary>
internal sealed record DefinedUnit(string Symbol)
{
    /// <summary>Whatever unit the instrument's range has.</summary>
    public static DefinedUnit Instrument { get; } = new("pressure");

    public static DefinedUnit None { get; } = new("");

    public static DefinedUnit Percent { get; } = new("%");

    public static DefinedUnit Celsius { get; } = new("°C");

    public static DefinedUnit Hour { get; } = new("h");

    /// <summary>The units that a number may have in any definition.</summary>
    public static IEnumerable<string> Common =>
        PressureUnit.All.Select(unit => unit.Symbol).Concat([Percent.Symbol, Celsius.Symbol, Hour.Symbol]);

    public Dimension Dimension
    {
        get
        {
            if (this == Instrument || PressureUnit.Find(Symbol) is not null)
            {
                return Dimension.Pressure;
            }

            return this == None || this == Percent ? Dimension.Number : Dimension.Of(Symbol);
        }
    }

    /// <summary>The symbol to print beside an instrument whose range has a given unit.</summary>
    public string SymbolFor(string instrumentUnit) => this == Instrument ? instrumentUnit : Symbol;

    /// <summary>A value in this unit, as formulas hold it.</summary>
    public decimal ToFormula(decimal value, PressureUnit instrument) =>
        this == Percent ? value / 100 : PressureUnit.Find(Symbol)?.ConvertTo(instrument, value) ?? value;

    /// <summary>What a formula gave, in this unit.</summary>
    public decimal FromFormula(decimal value, PressureUnit instrument)
    {
        if (PressureUnit.Find(Symbol) is { } pressure)
        {
            return instrument.ConvertTo(pressure, value);
        }

        return this == Percent ? value * 100 : value;
    }
}
