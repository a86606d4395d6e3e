namespace Calibration.Metrology.Judging;

/// <summary>A measuring range in a unit of pressure. A record's pressures stay in its instrument's unit, and are converted where a formula needs it.</summary>
internal sealed record PressureRange(decimal Lower, decimal Upper, string Unit)
{
    public decimal Span => Upper - Lower;

    public decimal UpperMpa => ToMpa(Upper);

    private decimal Pascals => PressureUnit.Find(Unit)!.Pascals;

    public decimal ToPa(decimal pressure) => pressure * Pascals;

    public decimal ToMpa(decimal pressure) => ToPa(pressure) / 1e6m;

    public decimal FromPa(decimal pascals) => pascals / Pascals;

    public decimal FromMpa(decimal megapascals) => FromPa(megapascals * 1e6m);
}
