using Calibration.Metrology;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Jjg59;

/// <summary>What JJG 59 asks of one gauge.</summary>
internal static class Jjg59Requirements
{
    public const int LeastPoints = 5;

    /// <summary>Ruling: our copy lacks the day on which the regulation came into force, so the first of its year stands for it.</summary>
    public static DateOnly InForce => new(2022, 1, 1);

    /// <summary>Table 10 (7.1), with each item's limit.</summary>
    public static IReadOnlyList<Requirement> Items(LiquidPistonGauge gauge, VerificationKind kind)
    {
        var (row, column, range) = (gauge.Row, gauge.Column, gauge.Range);
        var verified = kind != VerificationKind.InService;
        return
        [
            new("appearance", "6.1", verified),
            new("piston_system", "6.2", true),
            new("weights_condition", "6.3", true),
            new("area", "5.2", verified, Jjg59Tables.AreaPercent[column], "%"),
            new("masses", "5.3", verified, Jjg59Tables.MassPercent[column], "%") { MethodClause = "7.3.10" },
            new("perpendicularity", "5.4", true, Jjg59Tables.PerpendicularityArcmin[column], "′"),
            new("rotation", "5.5", true, Jjg59Tables.RotationSeconds[row, column], "s")
            {
                LimitIsMinimum = true,
                Repeats = 3,
                TestPressure = range.Lower,
                MethodClause = "7.3.5",
            },
            new("fall_rate", "5.6", true, Jjg59Tables.FallRateMmPerMin[row, column], "mm/min")
            {
                Repeats = 3,
                TestPressure = range.Upper,
                MethodClause = "7.3.6",
            },
            new("discrimination", "5.7", verified, DiscriminationMg(gauge), "mg"),
            new(
                "leak",
                "5.8",
                kind == VerificationKind.First,
                range.FromMpa(Jjg59Tables.Leak[row, column + 1]),
                range.Unit.Symbol
            )
            {
                TestPressure = range.TestPressure(Jjg59Tables.Leak[row, 0]),
                MethodClause = "7.3.7",
            },
            new("area_drift", "5.9", kind == VerificationKind.Subsequent, Jjg59Tables.DriftPercent[column], "%"),
        ];
    }

    /// <summary>7.2.3. Table 14 holds only where the area is measured.</summary>
    public static RoomLimits Room(LiquidPistonGauge? whoseAreaIsMeasured) =>
        new(
            "7.2.3.1",
            whoseAreaIsMeasured is { } gauge ? Jjg59Tables.TemperatureToleranceC[gauge.Column] : 2,
            OtherToleranceC: 2,
            MaxHumidityPercent: 80,
            MinSoakHours: 2
        )
        {
            HumidityClause = "7.2.3.2",
        };

    /// <summary>7.2.2.</summary>
    public static WorkingFluid Medium(LiquidPistonGauge gauge) =>
        gauge.Distorts ? WorkingFluid.Sebacate : WorkingFluid.OilKerosene;

    /// <summary>7.5.</summary>
    public static int? MaxIntervalMonths(VerificationKind kind) =>
        kind switch
        {
            VerificationKind.First => 12,
            VerificationKind.Subsequent => 24,
            _ => null,
        };

    /// <summary>7.3.8: a gauge is verified no higher than its standard reaches. In the gauge's unit.</summary>
    public static decimal VerifiedUpper(LiquidPistonGauge gauge, decimal standardUpperMpa) =>
        Math.Min(gauge.Range.Upper, gauge.Range.TestPressure(standardUpperMpa));

    /// <summary>Table 15, for the row of the highest verified pressure. In a unit that cannot give it evenly, it has two digits.</summary>
    public static decimal StartPressure(LiquidPistonGauge gauge, decimal verifiedUpper)
    {
        var exact = ExactStartPressure(gauge, verifiedUpper);
        return Rounding.Settable(exact) == exact ? exact : Rounding.ToSignificant(exact, 2);
    }

    /// <summary>Ruling: weights in psi or kgf/cm² cannot make table 15's pressure, so any within 5 % of it serves there.</summary>
    public static bool IsStartPressure(LiquidPistonGauge gauge, decimal verifiedUpper, decimal pressure)
    {
        var exact = ExactStartPressure(gauge, verifiedUpper);
        return Rounding.Settable(exact) == exact ? pressure == exact : !pressure.IsFarFrom(exact);
    }

    /// <summary>Five even steps up from the start point or, in a direct balance, from 10 to 20 % of the range (annex B).</summary>
    public static IReadOnlyList<decimal> Pressures(LiquidPistonGauge gauge, decimal verifiedUpper, bool direct) =>
        direct
            ? Strokes.Even(
                Math.Max(Math.Max(verifiedUpper / 5, gauge.Range.Upper / 10), gauge.Range.Lower),
                verifiedUpper,
                LeastPoints
            )
            : [.. Strokes.Even(StartPressure(gauge, verifiedUpper), verifiedUpper, LeastPoints + 1).Skip(1)];

    /// <summary>Formula (1): δ = δ′·A_nom/A′_nom.</summary>
    private static decimal? DiscriminationMg(LiquidPistonGauge gauge) =>
        Jjg59Tables.Discrimination[gauge.Row, gauge.Column + 1]
        * gauge.NominalAreaCm2
        / Jjg59Tables.Discrimination[gauge.Row, 0];

    private static decimal ExactStartPressure(LiquidPistonGauge gauge, decimal verifiedUpper) =>
        gauge.Range.FromMpa(Jjg59Tables.StartPressure[Jjg59Tables.RowOf(gauge.Range.ToMpa(verifiedUpper)), 0]);
}
