namespace Calibration.Metrology.Judging;

/// <summary>The stroke on which a point was approached.</summary>
internal enum Direction
{
    Up = 1,
    Down = 2,
}
