using Calibration.Metrology.Judging;
using Calibration.Metrology.Uncertainty;
using static Calibration.Metrology.Rounding;

namespace Calibration.Contracts.Procedures.Jjg882;

/// <summary>The results at one nominal pressure of one span, from all of its cycles.</summary>
/// <param name="Pressure">The nominal pressure.</param>
/// <param name="Error">The largest error, unrounded, as a magnitude.</param>
/// <param name="JudgedError">The same as it is judged: rounded in a verification.</param>
/// <param name="JudgedHysteresis">The largest hysteresis as it is judged; null while no cycle has both strokes.</param>
/// <param name="Row">What is reported.</param>
internal sealed record TransmitterPoint(
    decimal Pressure,
    decimal Error,
    decimal JudgedError,
    decimal? JudgedHysteresis,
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
            .. from span in readings.Spans.Index()
            from point in series(span.Item)
                .OrderBy(reading => (reading.Pressure, reading.Cycle, reading.Stroke))
                .GroupBy(reading => reading.Pressure)
            select Of(sheet, gauge, readings, span.Index, [.. point]),
        ];

    private static TransmitterPoint Of(
        Assessment sheet,
        TransmitterUnderTest gauge,
        TransmitterReadings readings,
        int spanIndex,
        List<OutputReading> shown
    )
    {
        var point = shown.ConvertAll(reading => readings.Standards?.Corrected(reading) ?? reading);
        var (span, nominal) = (readings.Spans[spanIndex].Span, point[0].Pressure);
        var head = gauge.Range.FromPa(readings.Head?.PressurePa ?? 0);
        var ideal = gauge.Output.Ideal(span, nominal + head);

        // Formula (2). Ruling for (3): hysteresis is the difference of the two errors, so that it holds when the actual pressures differ.
        var errors = point.ConvertAll(reading =>
            reading.Output - gauge.Output.Ideal(span, reading.ActualPressure + head)
        );
        var hysteresis = Strokes.Hysteresis(point.Select((reading, i) => (reading.Cycle, reading.Stroke, errors[i])));
        var error = errors.MaxBy(Math.Abs);

        var decimals = gauge.DecimalsFor(sheet["error"]);
        var hysteresisDecimals = gauge.DecimalsFor(sheet["hysteresis"]);
        var budget = Budget(gauge, readings, span, nominal, errors);
        NamedValues values = new()
        {
            { "span", spanIndex + 1m },
            { "pressure", nominal },
            { "idealOutput", ideal },
            { "meanError", errors.Average() },
            { "error", Round(error, decimals) },
            { "hysteresis", Round(hysteresis, hysteresisDecimals) },
            { "mpe", gauge.Mpe },
            { "errorDecimals", (decimal)decimals },
            { "uc", budget?.StandardUncertainty },
            { "expandedU", budget?.ExpandedUncertainty() },
            { "meanUp", ideal + MeanError(Direction.Up) },
            { "meanDown", ideal + MeanError(Direction.Down) },
            { "largestError", error },
            {
                "standardCorrection",
                shown.Average(reading => readings.Standards?.Pressure?.CorrectionAt(reading.ActualPressure))
            },
        };

        // Only the regulation rounds before it judges (7.3.3.6).
        var judgedError = Round(Math.Abs(error), gauge.IsCalibrated ? ExactDecimals : decimals)!.Value;
        var judgedHysteresis = Round(hysteresis, gauge.IsCalibrated ? ExactDecimals : hysteresisDecimals);
        var beyond = judgedError > gauge.Mpe || judgedHysteresis > sheet["hysteresis"].Limit;
        return new(nominal, Math.Abs(error), judgedError, judgedHysteresis, new("", values, beyond, budget));

        decimal? MeanError(Direction stroke) =>
            errors.Where((_, i) => point[i].Stroke == stroke).Average(value => (decimal?)value);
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

        // Repeatability and resolution overlap, so only the larger counts.
        Input?[] terms =
        [
            Repeatability(errors),
            gauge.Resolution is { } step ? Input.Rectangular("resolution", 0, ToDouble(step / 2)) : null,
        ];
        var scatter = terms.MaxBy(term => term?.StandardUncertainty) ?? Uncertain.Exact(0);
        return readings.Standards is { } standards
            ? (standards.Error(gauge, span, nominal, head) + scatter).Propagate()
            : null;
    }

    /// <summary>D.6.2: s/√n, with s from the range of fewer than ten errors, and by Bessel otherwise.</summary>
    private static Input? Repeatability(List<decimal> errors)
    {
        var n = errors.Count;
        if (n < 2)
        {
            return null;
        }

        var deviation =
            n < 10
                ? ToDouble(errors.Max() - errors.Min()) / Jjg882Tables.RangeCoefficients[n - 2]
                : Scatter.StandardDeviation(errors);
        return Input.Normal("repeatability", 0, deviation / Math.Sqrt(n), n - 1);
    }

    private static decimal? Round(decimal? value, int decimals) =>
        value is null ? null : ToDecimals(ToDecimals(value.Value, ExactDecimals), decimals);
}
