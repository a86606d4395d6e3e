using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Jjg159;

/// <summary>A dual-piston pressure-vacuum gauge under test, and what JJG 159 asks of it.</summary>
internal sealed record DualPistonGauge(decimal Class, PressureRange Range)
{
    public const string StandardClause = "6.2.1.1";

    /// <summary>Table 1: below this pressure, of either sign, the MPE is that of this pressure.</summary>
    public const decimal MpeFloorMpa = 0.01m;

    /// <summary>6.3.10: the area run starts here, and rises in steps.</summary>
    public const decimal StartMpa = 0.1m,
        StepMpa = 0.05m;

    /// <summary>The day on which the regulation came into force.</summary>
    public static DateOnly InForce => new(2008, 9, 25);

    public int Column => Array.IndexOf(Jjg159Tables.Classes, Class);

    /// <summary>The balances on each stroke of either run.</summary>
    public int Points => Jjg159Tables.SimpleLoadsKg[Column].Length;

    /// <summary>6.5.</summary>
    public static int? MaxIntervalMonths(VerificationKind kind) =>
        kind switch
        {
            VerificationKind.First => 12,
            VerificationKind.Subsequent => 24,
            _ => null,
        };

    /// <summary>6.2.2. Table 12's tighter band holds only where the area is measured.</summary>
    public static RoomLimits Room(DualPistonGauge? whoseAreaIsMeasured) =>
        new(
            "6.2.2",
            whoseAreaIsMeasured is { } gauge ? Jjg159Tables.TemperatureToleranceC[gauge.Column] : 2,
            OtherToleranceC: 2,
            MaxHumidityPercent: 80,
            MinSoakHours: 2
        );

    /// <summary>Why the regulation does not cover this gauge. No table applies to it then.</summary>
    public IReadOnlyList<Remark> ScopeProblems()
    {
        List<Remark> problems = Range.UpperMpa is <= 0 or > 1 ? [new("range", "1", Range.UpperMpa, 0, 1)] : [];
        return Column < 0 ? [.. problems, new("class", "4.1", Class, "0.02, 0.05")] : problems;
    }

    /// <summary>Table 9 (6.1), with each item's limit.</summary>
    public IReadOnlyList<Requirement> Items(VerificationKind kind)
    {
        var verified = kind != VerificationKind.InService;
        var row = Jjg159Tables.Leak.Nearest(Range.UpperMpa);
        return
        [
            new("appearance", "5.1", verified),
            new("piston_system", "5.2", true),
            new("weights_condition", "5.3", true),
            new("area", "4.2", true, Jjg159Tables.AreaPercent[Column], "%") { MethodClause = "6.3.10" },
            new("k", "4.3", true, Jjg159Tables.RatioPercent[Column], "%") { MethodClause = "6.3.8" },
            new("masses", "4.4", true, Jjg159Tables.MassPercent[Column], "%") { MethodClause = "6.3.11" },
            new("perpendicularity_simple", "4.5", true, Jjg159Tables.PerpendicularityArcmin[Column], "′"),
            new("perpendicularity_differential", "4.5", true, Jjg159Tables.PerpendicularityArcmin[Column], "′"),
            new("rotation_simple", "4.6", true, 20, "s")
            {
                LimitIsMinimum = true,
                Repeats = 2,
                MethodClause = "6.3.6",
            },
            new("rotation_differential", "4.6", true, 10, "s")
            {
                LimitIsMinimum = true,
                Repeats = 2,
                MethodClause = "6.3.6",
            },
            new("fall_rate_simple", "4.7", true, Jjg159Tables.SimpleFallMmPerMin[Column], "mm/min")
            {
                Repeats = 3,
                MethodClause = "6.3.7",
            },
            new("fall_rate_differential", "4.7", true, Jjg159Tables.DifferentialFallMmPerMin[Column], "mm/min")
            {
                Repeats = 3,
                MethodClause = "6.3.7",
            },
            new("discrimination", "4.8", true, Jjg159Tables.DiscriminationMg[Column], "mg"),
            new("leak", "4.9", verified, Range.FromMpa(Jjg159Tables.Leak[row, 1]), Range.Unit.Symbol)
            {
                TestPressure = Range.TestPressure(Jjg159Tables.Leak[row, 0]),
                MethodClause = "6.3.4",
            },
        ];
    }

    /// <summary>6.2.1.1: the MPE of the standard's area must be less than half of the gauge's. Half itself will not do.</summary>
    public IEnumerable<Remark> StandardProblems(decimal areaMpePercent) =>
        areaMpePercent < Jjg159Tables.AreaPercent[Column] / 2
            ? []
            : [new("standard_class.area", StandardClause, areaMpePercent, Jjg159Tables.AreaPercent[Column] / 2)];

    /// <summary>A standard that begins at or above the gauge's upper limit cannot be balanced against it.</summary>
    public IEnumerable<Remark> RangeProblems(PressureRange? standard) =>
        standard is not null && standard.ToPa(standard.Lower) >= Range.ToPa(Range.Upper)
            ? [new("standard_range.begins", StandardClause, standard.Lower, standard.Unit, Range.Upper, Range.Unit)]
            : [];

    /// <summary>
    /// The mass that adds a number of 6.3.10's steps on a standard. It only guides the loading, so standard gravity
    /// serves.
    /// </summary>
    public static decimal StandardLoadKg(int steps, decimal standardA0Cm2) =>
        steps * StepMpa * 1e6m * (standardA0Cm2 / 1e4m) / 9.80665m;
}
