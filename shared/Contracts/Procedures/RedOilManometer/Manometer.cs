using Calibration.Metrology;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.RedOilManometer;

/// <summary>
/// A red-oil differential manometer. Its segments rise, each ending where the next begins. Pressures are in the unit of
/// its range.
/// </summary>
internal sealed record Manometer(PressureRange Range, IReadOnlyList<(decimal From, decimal Division)> Segments)
{
    public const string StandardClause = "6.2";

    /// <summary>6.1.</summary>
    public static RoomLimits Room { get; } =
        new("6.1", ToleranceC: 2, OtherToleranceC: 2, MaxHumidityPercent: 85, MinSoakHours: 2);

    /// <summary>Clause 7. The limits of the last two differ from point to point.</summary>
    public IReadOnlyList<Requirement> Items =>
        [
            new("zero_adjuster", "5.4", true),
            new("error", "5.1", true, Unit: Range.Unit.Symbol),
            new("hysteresis", "5.2", true, Unit: Range.Unit.Symbol),
            new("tightness", "5.3", true),
        ];

    /// <summary>3.1.4: where the division changes.</summary>
    public IEnumerable<decimal> Transitions => Segments.Skip(1).Select(segment => segment.From);

    public IReadOnlyList<Remark> ScopeProblems() =>
        Range.ToPa(Range.Lower) < -20 || Range.ToPa(Range.Upper) > 1000
            ? [new("range.manometer", "1", Range.Lower, Range.Upper, Range.Unit)]
            : [];

    /// <summary>The first segment has its own MPE, so it must not be left out; and a scale has several divisions.</summary>
    public IEnumerable<Remark> ScaleSlips() =>
        Segments
            .Where(
                (segment, index) =>
                    (index == 0 && segment.From > Math.Max(0, Range.Lower)) || segment.Division > Range.Span / 2
            )
            .Take(1)
            .Select(segment => new Remark(
                "implausible.segment",
                "5.1",
                segment.From,
                segment.Division,
                Range.Lower,
                Range.Upper,
                Range.Unit
            ));

    /// <summary>A transition point belongs to the segment above it.</summary>
    public decimal DivisionAt(decimal pressure) => Segments[SegmentAt(pressure)].Division;

    /// <summary>
    /// Table 1: 3.2 Pa in the first segment; else the smaller of one division and 3 % of full scale. Ruling: that is upper minus lower limit.
    /// </summary>
    public decimal MpeAt(decimal pressure) =>
        SegmentAt(pressure) == 0 ? Range.FromPa(3.2m) : Math.Min(DivisionAt(pressure), 0.03m * Range.Span);

    /// <summary>6.2: the standard must reach each pressure, and its MPE be within a third of the manometer's there.</summary>
    public IEnumerable<Remark> StandardProblems(
        ReferenceStandard standard,
        IReadOnlyList<(decimal Nominal, decimal Actual)> readings
    ) =>
        [
            .. standard.RangeProblems(readings, zeroIsVented: true, Range.Unit, StandardClause),
            .. readings
                .Select(reading => reading.Nominal)
                .Where(pressure => 3 * standard.MpeAt(pressure) > MpeAt(pressure))
                .Take(1)
                .Select(pressure => new Remark(
                    "standard_uncertainty.third",
                    StandardClause,
                    pressure,
                    standard.MpeAt(pressure),
                    MpeAt(pressure),
                    Range.Unit
                )),
        ];

    /// <summary>7.2.2: zero, each transition point, and the marks nearest to each fifth of the upper limit.</summary>
    public IReadOnlyList<decimal> Pressures()
    {
        var fifths = Strokes.Even(Math.Max(0, Range.Lower), Range.Upper, 6);
        var marks = fifths
            .Skip(1)
            .SkipLast(1)
            .Select(pressure => Segments.Count == 0 ? pressure : Rounding.ToInterval(pressure, DivisionAt(pressure)));
        return
        [
            .. marks
                .Where(mark => mark < Range.Upper)
                .Concat(Transitions)
                .Append(fifths[0])
                .Append(Range.Upper)
                .Distinct()
                .Order(),
        ];
    }

    private int SegmentAt(decimal pressure) => Transitions.Count(transition => transition <= pressure);
}
