namespace Calibration.Metrology.Judging;

/// <summary>The conditions that were recorded.</summary>
internal sealed record RoomConditions(
    IReadOnlyList<decimal> TemperaturesC,
    IReadOnlyList<decimal> OtherTemperaturesC,
    decimal? HumidityPercent,
    decimal? SoakHours,
    decimal? ChangeCPer10Min
);
