using Calibration.Metrology.Judging;
using Calibration.Metrology.Uncertainty;
using static Calibration.Metrology.Rounding;

namespace Calibration.Contracts.Procedures.Jjg882;

/// <summary>The results at one nominal pressure of one span, from all of its cycles.</summary>
/// <param name="Pressure">The nominal pressure.</param>
/// <param name="Error">The largest error, unrounded, as a magnitude.</param>
/// <param name="RoundedError">The same, rounded for judging.</param>
/// <param name="RoundedHysteresis">The largest hysteresis, rounded for judging; null while no cycle has both strokes.</param>
/// <param name="Row">What is reported.</param>
internal sealed record TransmitterPoint(
    decimal Pressure,
    decimal Error,
    decimal RoundedError,
    decimal? RoundedHysteresis,
    AssessedRow Row
)
{
    // A quotient's 28th digit must not decide a tie.
    private const int ExactDecimals = 20;

    /// <summary>A result for each nominal pressure of each span, rising.</summary>
    public static List<TransmitterPoint> All(
        Assessment sheet,
        TransmitterUnderTest gauge,
        TransmitterReadings readings,
        Func<SpanReadings, IReadOnlyList<OutputReading>> series
    ) =>
        [
            .. readings.Spans.SelectMany(
                (span, index) =>
                    series(span)
                        .GroupBy(reading => reading.Pressure)
                        .OrderBy(point => point.Key)
                        .Select(point =>
                            Of(
                                sheet,
                                gauge,
                                readings,
                                index,
                                [.. point.OrderBy(reading => (reading.Cycle, reading.Stroke))]
                            )
                        )
            ),
        ];

    private static TransmitterPoint Of(
        Assessment sheet,
        TransmitterUnderTest gauge,
        TransmitterReadings readings,
        int spanIndex,
        IReadOnlyList<OutputReading> point
    )
    {
        var (span, nominal) = (readings.Spans[spanIndex].Span, point[0].Pressure);
        var head = gauge.Range.FromPa(readings.Head?.PressurePa ?? 0);

        // Formula (2). Ruling for (3): hysteresis is the difference of the two errors, so that it holds when the actual pressures differ.
        var errors = point
            .Select(reading => reading.Output - gauge.Output.Ideal(span, reading.ActualPressure + head))
            .ToList();
        var hysteresis = Strokes.Hysteresis(point.Select((reading, i) => (reading.Cycle, reading.Stroke, errors[i])));
        var error = errors.MaxBy(Math.Abs);

        var decimals = gauge.DecimalsFor(sheet["error"]);
        var roundedError = Round(error, decimals);
        decimal? roundedHysteresis = hysteresis is { } found
            ? Round(found, gauge.DecimalsFor(sheet["hysteresis"]))
            : null;
        var budget = Budget(gauge, readings, span, nominal, errors);
        NamedValues values = new()
        {
            { "span", spanIndex + 1m },
            { "pressure", nominal },
            { "idealOutput", gauge.Output.Ideal(span, nominal + head) },
            { "meanError", errors.Average() },
            { "error", roundedError },
            { "hysteresis", roundedHysteresis },
            { "mpe", gauge.Mpe },
            { "errorDecimals", (decimal)decimals },
            { "uc", budget?.StandardUncertainty },
            { "expandedU", budget?.ExpandedUncertainty() },
        };
        var beyond = Math.Abs(roundedError) > gauge.Mpe || roundedHysteresis > sheet["hysteresis"].Limit;
        return new(
            nominal,
            Math.Abs(error),
            Math.Abs(roundedError),
            roundedHysteresis,
            new("", values, beyond, budget)
        );
    }

    /// <summary>Annex D: the meter, the repeatability, the standard and the head.</summary>
    private static GumResult? Budget(
        TransmitterUnderTest gauge,
        TransmitterReadings readings,
        SpanSetting span,
        decimal nominal,
        List<decimal> errors
    )
    {
        var head = (readings.Head?.Model() ?? 0) * ToDouble(gauge.Range.FromPa(1));
        return readings.Standards is { } standards
            ? (standards.Error(gauge, span, nominal, head) + Repeatability(errors)).Propagate()
            : null;
    }

    /// <summary>D.6.2: s/√n, with s from the range of fewer than ten errors, and by Bessel otherwise.</summary>
    private static Uncertain Repeatability(List<decimal> errors)
    {
        var n = errors.Count;
        if (n < 2)
        {
            return 0;
        }

        var deviation =
            n < 10
                ? ToDouble(errors.Max() - errors.Min()) / Jjg882Tables.RangeCoefficients[n - 2]
                : Scatter.StandardDeviation(errors);
        return Input.Normal("repeatability", 0, deviation / Math.Sqrt(n), n - 1);
    }

    private static decimal Round(decimal value, int decimals) => ToDecimals(ToDecimals(value, ExactDecimals), decimals);
}
