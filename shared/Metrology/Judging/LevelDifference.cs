namespace Calibration.Metrology.Judging;

/// <summary>A column of fluid. Its height is positive when the standard's reference level is the higher.</summary>
internal sealed record LevelDifference(
    decimal HeightM,
    decimal DensityKgM3,
    decimal? HeightHalfWidthM,
    decimal? DensityHalfWidthKgM3
);
