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
internal sealed record TransmitterUnderTest(decimal Class, PressureRange Range, Sensing Sensing, OutputSignal Output)
{
    public const string StandardClause = "7.1.1";

    public bool Mandatory { get; init; }

    public (decimal Smallest, decimal Largest)? AdjustableSpans { get; init; }

    public decimal? RatedPressureMpa { get; init; }

    /// <summary>The fewest decimals that the lab keeps.</summary>
    public int Decimals { get; init; }

    /// <summary>Table 1, in the output's unit.</summary>
    public decimal Mpe => Class / 100 * Output.Span;

    /// <summary>7.3.3.3.</summary>
    public int LeastPoints => Class <= 0.1m ? 9 : 5;

    /// <summary>7.3.3.5.</summary>
    public int LeastCycles =>
        Mandatory ? 3
        : Class < 0.1m ? 2
        : 1;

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

    public IReadOnlyList<Remark> ScopeProblems() =>
        Jjg882Tables.Hysteresis.Headings.Contains(Class)
            ? []
            : [new("class", "5.1", Class, "0.05, 0.075, 0.1, 0.2, 0.25, 0.5, 1.0, 1.5")];

    /// <summary>Table 5 (7.2), with each item's limit.</summary>
    public IReadOnlyList<Requirement> Items(VerificationKind kind)
    {
        var (first, verified, differential) = (
            kind == VerificationKind.First,
            kind != VerificationKind.InService,
            Sensing == Sensing.Differential
        );
        decimal? rated = RatedPressureMpa is { } megapascals ? Range.FromMpa(megapascals) : null;
        var leakPressure =
            differential ? rated
            : Range.Upper > 0 ? Range.Upper
            : null;
        List<Requirement> items =
        [
            new("appearance", "6.1", true),
            new("leak", "6.2", first, 0.02m * leakPressure, Range.Unit.Symbol)
            {
                TestPressure = leakPressure,
                MethodClause = "7.3.2",
            },
            new("insulation", "6.3", verified, 20, "MΩ") { LimitIsMinimum = true },
            new("dielectric", "6.4", first),
            new("error", "5.1", true, Mpe, Output.Unit),
            new(
                "hysteresis",
                "5.2",
                verified,
                Jjg882Tables.Hysteresis[Class, first ? 0 : 1] / 100 * Output.Span,
                Output.Unit
            ),
        ];
        return differential
            ?
            [
                .. items,
                new("static_pressure", "5.3", first, RatedPressureMpa is { } held ? StaticPercent(held) : null, "%")
                {
                    TestPressure = rated,
                    MethodClause = "7.3.5",
                },
            ]
            : items;
    }

    /// <summary>Table 2, whose "span up to 6 kPa" goes by the instrument's range.</summary>
    public decimal? StaticPercent(decimal staticMpa) =>
        Jjg882Tables.StaticPercent(Class, staticMpa, Range.ToPa(Range.Span));

    /// <summary>
    /// 7.3.3.6. Ruling: the fewest decimals d with 0.5·10⁻ᵈ &lt; MPE/10, but no fewer than the item's own limit has, or than the lab keeps.
    /// </summary>
    public int DecimalsFor(Requirement item)
    {
        var decimals = 0;
        for (var error = 0.5m; error >= Mpe / 10 && error > 0; error /= 10)
        {
            decimals++;
        }

        return Math.Max(decimals, Math.Max(Rounding.DecimalsOf(item.Limit!.Value), Decimals));
    }

    /// <summary>7.3.3.3: how far the outermost points may be from the ends of a span.</summary>
    public (decimal Lower, decimal Upper) EndAllowance(SpanSetting span) =>
        ((Sensing == Sensing.Absolute && span.Lower == 0 ? 0.01m : 0.1m) * span.Width, 0.1m * span.Width);

    /// <summary>Even points over a span. An end that the standard just misses moves in as far as 7.3.3.3 allows.</summary>
    public IReadOnlyList<decimal> Pressures(SpanSetting span, ReferenceStandard? standard)
    {
        var (below, above) = EndAllowance(span);
        var pressures = Strokes.Even(span.Lower, span.Upper, LeastPoints).ToArray();
        if (standard is not null)
        {
            pressures[0] =
                span.Lower == 0 || standard.Lower > span.Lower + below
                    ? span.Lower
                    : Math.Max(span.Lower, standard.Lower);
            pressures[^1] =
                span.Upper == 0 || standard.Upper < span.Upper - above
                    ? span.Upper
                    : Math.Min(span.Upper, standard.Upper);
        }

        return pressures;
    }

    /// <summary>7.3.3.3: the smallest and the largest span at a first verification of an adjustable transmitter; otherwise its range.</summary>
    public IReadOnlyList<SpanSetting> Settings(VerificationKind kind)
    {
        return kind == VerificationKind.First && AdjustableSpans is var (smallest, largest)
            ? [.. new[] { smallest, largest }.Distinct().Select(Place)]
            : [new(Range.Lower, Range.Upper)];

        // A span starts at zero where the range leaves room for that.
        SpanSetting Place(decimal width) =>
            Range.Lower <= 0 && width <= Range.Upper ? new(0, width) : new(Range.Lower, Range.Lower + width);
    }
}
