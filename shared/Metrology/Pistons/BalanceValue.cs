using Calibration.Metrology.Judging;

namespace Calibration.Metrology.Pistons;

/// <summary>What one balance gives.</summary>
/// <param name="Row">Its place among the sheet's points.</param>
/// <param name="Name">How a message names it.</param>
/// <param name="Value">The area, or the ratio.</param>
/// <param name="X">Its abscissa in a regression.</param>
internal sealed record BalanceValue(int Row, Remark Name, decimal Value, decimal X = 0)
{
    /// <summary>Names a balance by its number among those that count, its stroke, and its pressure or load.</summary>
    public static Remark NameOf(int index, Direction? stroke, decimal at, string unit) =>
        stroke is null
            ? new("balance", "", index + 1, at, unit)
            : new("balance.stroke", "", index + 1, at, unit, stroke);
}
