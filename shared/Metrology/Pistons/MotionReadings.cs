using Calibration.Metrology.Judging;

namespace Calibration.Metrology.Pistons;

/// <summary>How a piston stands, turns and falls.</summary>
internal sealed record MotionReadings(
    IReadOnlyList<decimal> PerpendicularityArcmin,
    IReadOnlyList<decimal> RotationSeconds,
    IReadOnlyList<decimal> FallRatesMmPerMin
)
{
    /// <summary>
    /// Judges the largest tilt, the mean rotation time and the fastest fall, as the items whose ids end in
    /// <paramref name="suffix"/>.
    /// </summary>
    public void Judge(Assessment sheet, string suffix = "")
    {
        sheet.Judge("perpendicularity" + suffix, PerpendicularityArcmin, Enumerable.Max);
        sheet.Judge("rotation" + suffix, RotationSeconds, Enumerable.Average);
        sheet.Judge("fall_rate" + suffix, FallRatesMmPerMin, Enumerable.Max);
    }
}
