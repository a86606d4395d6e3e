using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.RedOilManometer;

/// <summary>The record of annex A. The standard, in the manometer's unit, is null only while a record is unfinished.</summary>
internal sealed record ManometerReadings(
    Inspection? ZeroAdjuster,
    Inspection? Tightness,
    IReadOnlyList<ScaleReading> Indications,
    ReferenceStandard? Standard
);

/// <summary>What the manometer and the standard showed at a nominal pressure.</summary>
internal sealed record ScaleReading(
    int Cycle,
    Direction Stroke,
    decimal Pressure,
    decimal ActualPressure,
    decimal Indication
)
{
    /// <summary>The indication, moved to the nominal pressure.</summary>
    public decimal AtNominal => Indication - ActualPressure + Pressure;
}
