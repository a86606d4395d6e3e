using Calibration.Metrology;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Jjg882;

/// <summary>What a transmitter's pressure is measured against.</summary>
internal enum Sensing
{
    Gauge = 1,
    Absolute = 2,
    Differential = 3,
}

/// <summary>A transmitter under test, and what JJG 882 asks of it. Pressures are in the unit of its range.</summary>
/// <param name="Class">The class by which it is judged. Only a calibration may have none.</param>
/// <param name="Range">Its range.</param>
/// <param name="Sensing">What its pressure is measured against.</param>
/// <param name="Output">Its output.</param>
internal sealed record TransmitterUnderTest(decimal? Class, PressureRange Range, Sensing Sensing, OutputSignal Output)
{
    public const string StandardClause = "7.1.1";

    private const decimal StandardAtmosphereHpa = 1013.25m;

    /// <summary>The day on which the regulation came into force.</summary>
    public static DateOnly InForce => new(2020, 3, 31);

    /// <summary>True in a calibration, where the regulation's limits are only recommended.</summary>
    public bool IsCalibrated { get; init; }

    public decimal? NameplateClass { get; init; }

    public bool Mandatory { get; init; }

    public (decimal Smallest, decimal Largest)? AdjustableSpans { get; init; }

    public decimal? RatedPressureMpa { get; init; }

    /// <summary>The fewest decimals that the lab keeps.</summary>
    public int Decimals { get; init; }

    /// <summary>The least step of the output that can be read.</summary>
    public decimal? Resolution { get; init; }

    /// <summary>The barometer, where it is recorded. It bounds the vacuum that can be drawn.</summary>
    public decimal? BarometerHpa { get; init; }

    /// <summary>Table 1, in the output's unit.</summary>
    public decimal? Mpe => Class / 100 * Output.Span;

    /// <summary>7.3.3.3.</summary>
    public int LeastPoints => Class <= 0.1m ? 9 : 5;

    /// <summary>7.3.3.5.</summary>
    public int LeastCycles =>
        this switch
        {
            { Mandatory: true } => 3,
            { Class: < 0.1m } => 2,
            _ => 1,
        };

    /// <summary>The barometer, or else the standard atmosphere.</summary>
    public decimal Atmosphere => Range.FromPa(100 * (BarometerHpa ?? StandardAtmosphereHpa));

    /// <summary>Ruling: a vacuum of 90 % of the recorded barometer reaches any lower end. Null without a barometer.</summary>
    public decimal? FullVacuum => BarometerHpa is null ? null : -0.9m * Atmosphere;

    /// <summary>7.1.2, and 7.3.3.1 a). A class that the regulation lacks gets the widest limits.</summary>
    public RoomLimits Room
    {
        get
        {
            var tolerance = Class is 0.05m or 0.075m ? 2 : 5;
            return new("7.1.2", tolerance, tolerance, MaxHumidityPercent: 80, MinSoakHours: Class > 0.5m ? 1 : 2)
            {
                SoakClause = "7.3.3.1",
                MaxChangeCPer10Min = 1,
            };
        }
    }

    /// <summary>7.5.</summary>
    public static int? MaxIntervalMonths(VerificationKind kind) => kind == VerificationKind.InService ? null : 12;

    /// <summary>
    /// Ruling: a transmitter may be verified as a coarser class of table 1, never as a finer. Any class can be
    /// calibrated.
    /// </summary>
    public IReadOnlyList<Remark> ScopeProblems()
    {
        if (Class < NameplateClass)
        {
            return [new("class.finer", "5.1", NameplateClass, Class)];
        }

        var isCovered = IsCalibrated || Jjg882Tables.Hysteresis.Headings.Contains(Class!.Value);
        return isCovered ? [] : [new("class.table", "5.1", Class!, "0.05, 0.075, 0.1, 0.2, 0.25, 0.5, 1.0, 1.5")];
    }

    /// <summary>Table 5 (7.2), with each item's limit. A calibration has no kind, and needs only the errors and hystereses.</summary>
    public IReadOnlyList<Requirement> Items(VerificationKind? kind)
    {
        var first = kind == VerificationKind.First;
        var full = kind is VerificationKind.First or VerificationKind.Subsequent;
        var hysteresisPercent = first ? Jjg882Tables.Hysteresis[Class!.Value, 0] : Class;
        List<Requirement> items =
        [
            new("appearance", "6.1", !IsCalibrated),
            Leak(first),
            new("insulation", "6.3", full, 20, "MΩ") { LimitIsMinimum = true },
            new("dielectric", "6.4", first),
            new("error", "5.1", true, Mpe, Output.Unit),
            new("hysteresis", "5.2", full || IsCalibrated, hysteresisPercent / 100 * Output.Span, Output.Unit),
        ];
        if (Sensing == Sensing.Differential)
        {
            var limit = RatedPressureMpa is { } rated ? StaticPercent(rated) : null;
            items.Add(
                new("static_pressure", "5.3", first, limit, "%")
                {
                    TestPressure = RatedPressure,
                    MethodClause = "7.3.5",
                }
            );
        }

        return items;
    }

    /// <summary>Table 2, whose "span up to 6 kPa" goes by the instrument's range.</summary>
    public decimal? StaticPercent(decimal staticMpa) =>
        Jjg882Tables.StaticPercent(Class ?? 0, staticMpa, Range.ToPa(Range.Span));

    /// <summary>
    /// 7.3.3.6. Ruling: the fewest decimals d with 0.5·10⁻ᵈ &lt; MPE/10, but no fewer than the item's own limit has, or than the lab keeps.
    /// Without a class, 0.01 % of the output span stands for the MPE.
    /// </summary>
    public int DecimalsFor(Requirement item)
    {
        var mpe = Mpe ?? Output.Span / 10_000;
        var decimals = 0;
        for (var error = 0.5m; error >= mpe / 10 && error > 0; error /= 10)
        {
            decimals++;
        }

        return Math.Max(decimals, Math.Max(Rounding.DecimalsOf(item.Limit ?? 0), Decimals));
    }

    /// <summary>7.3.3.3: how far the outermost points may be from the ends of a span.</summary>
    public (decimal Lower, decimal Upper) EndAllowance(SpanSetting span) =>
        ((Sensing == Sensing.Absolute && span.Lower == 0 ? 0.01m : 0.1m) * span.Width, 0.1m * span.Width);

    /// <summary>
    /// Even points over as much of a span as a vacuum allows. An end that the standard just misses moves in as far as
    /// 7.3.3.3 allows.
    /// </summary>
    public IReadOnlyList<decimal> Pressures(SpanSetting span, ReferenceStandard? standard)
    {
        var (below, above) = EndAllowance(span);
        var pressures = Strokes.Even(Deepest(span), span.Upper, LeastPoints).ToArray();
        if (standard is null)
        {
            return pressures;
        }

        var isVented = span.Lower == 0 && Sensing != Sensing.Absolute;
        if (!isVented && standard.Lowest > pressures[0] && standard.Lowest <= span.Lower + below)
        {
            pressures[0] = Rounding.Settable(standard.Lowest, MidpointRounding.ToPositiveInfinity);
        }

        if (span.Upper != 0 && standard.Highest < span.Upper && standard.Highest >= span.Upper - above)
        {
            pressures[^1] = Rounding.Settable(standard.Highest, MidpointRounding.ToNegativeInfinity);
        }

        return pressures;
    }

    /// <summary>
    /// 7.3.3.3: the smallest and the largest span at a first verification of an adjustable transmitter; otherwise its
    /// range.
    /// </summary>
    public IReadOnlyList<SpanSetting> Settings(VerificationKind? kind)
    {
        return kind == VerificationKind.First && AdjustableSpans is var (smallest, largest)
            ? [.. new[] { smallest, largest }.Distinct().Select(Place)]
            : [new(Range.Lower, Range.Upper)];

        // A span starts at zero where the range leaves room for that.
        SpanSetting Place(decimal width) =>
            Range.Lower <= 0 && width <= Range.Upper ? new(0, width) : new(Range.Lower, Range.Lower + width);
    }

    private decimal? RatedPressure => RatedPressureMpa is { } rated ? Range.TestPressure(rated) : null;

    /// <summary>
    /// The span's lower end, unless that is beyond the day's barometer. It is then 92 % of that, a little past a full
    /// vacuum.
    /// </summary>
    private decimal Deepest(SpanSetting span)
    {
        if (Sensing != Sensing.Gauge || BarometerHpa is null || span.Lower >= -0.95m * Atmosphere)
        {
            return span.Lower;
        }

        var reachable = Rounding.ToSignificant(-0.92m * Atmosphere, 3);
        return reachable < span.Upper ? reachable : span.Lower;
    }

    /// <summary>
    /// 6.2: 2 % of the rated pressure, of a positive upper limit, or else of the test vacuum, which is not known
    /// beforehand.
    /// </summary>
    private Requirement Leak(bool required)
    {
        var leak = new Requirement("leak", "6.2", required, Unit: Range.Unit.Symbol) { MethodClause = "7.3.2" };
        if (Sensing == Sensing.Differential)
        {
            return leak with
            {
                Limit = 0.02m * RatedPressureMpa * 1e6m / Range.Unit.Pascals,
                TestPressure = RatedPressure,
            };
        }

        if (Range.Upper > 0)
        {
            return leak with { Limit = 0.02m * Range.Upper, TestPressure = Range.Upper };
        }

        var deepest = Math.Min(-Range.Lower, Atmosphere);
        return leak with { TestPressure = Rounding.Settable(-0.9m * deepest, MidpointRounding.ToZero) };
    }
}
