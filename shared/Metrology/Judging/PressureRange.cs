namespace Calibration.Metrology.Judging;

/// <summary>
/// A measuring range in a unit of pressure. A record's pressures stay in its instrument's unit, and are converted where
/// a formula needs it.
/// </summary>
internal sealed record PressureRange(decimal Lower, decimal Upper, PressureUnit Unit)
{
    public decimal Span => Upper - Lower;

    public decimal UpperMpa => ToMpa(Upper);

    public decimal ToPa(decimal pressure) => pressure * Unit.Pascals;

    public decimal ToMpa(decimal pressure) => ToPa(pressure) / 1e6m;

    /// <summary>A table's test pressure. In another unit it is cut to four digits, so that both it and the exact value serve.</summary>
    public decimal TestPressure(decimal megapascals) =>
        Rounding.Settable(FromMpa(megapascals), MidpointRounding.ToZero);

    public decimal FromPa(decimal pascals) => pascals / Unit.Pascals;

    public decimal FromMpa(decimal megapascals) => FromPa(megapascals * 1e6m);
}
