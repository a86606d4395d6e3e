namespace Calibration.Metrology.Judging;

/// <summary>A column of fluid. Its height is positive when the standard's reference level is the higher.</summary>
internal sealed record LevelDifference(
    decimal HeightM,
    decimal DensityKgM3,
    decimal? HeightHalfWidthM,
    decimal? DensityHalfWidthKgM3
)
{
    /// <summary>Ruling: below 100 kg/m³ the medium is a gas.</summary>
    public static bool IsGas(decimal densityKgM3) => densityKgM3 < 100;
}
