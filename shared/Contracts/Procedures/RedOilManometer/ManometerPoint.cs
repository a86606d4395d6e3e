using Calibration.Metrology.Judging;
using Calibration.Metrology.Uncertainty;
using static Calibration.Metrology.Rounding;

namespace Calibration.Contracts.Procedures.RedOilManometer;

/// <summary>
/// The results at one nominal pressure. The error is the largest, as a magnitude; the hysteresis is null while no cycle
/// has both strokes.
/// </summary>
internal sealed record ManometerPoint(
    decimal Pressure,
    decimal Mpe,
    decimal Error,
    decimal? Hysteresis,
    AssessedRow Row
)
{
    public static ManometerPoint Of(
        Manometer manometer,
        ReferenceStandard? standard,
        IReadOnlyList<ScaleReading> shown,
        ConformityRule? rule
    )
    {
        var point = shown
            .Select(reading =>
                reading with
                {
                    ActualPressure = standard?.Corrected(reading.ActualPressure) ?? reading.ActualPressure,
                }
            )
            .ToList();
        var pressure = point[0].Pressure;
        var mpe = manometer.MpeAt(pressure);
        var indications = point.Select(reading => reading.AtNominal).ToList();

        // 7.2.3 and 7.3.
        var error = indications.Select(indication => indication - pressure).MaxBy(Math.Abs);
        var hysteresis = Strokes.Hysteresis(
            point.Select(reading => (reading.Cycle, reading.Stroke, reading.AtNominal))
        );

        // C.5.1: repeatability and resolution overlap, so only the larger counts. A fifth of a division can be read.
        var (mean, n) = (ToDouble(indications.Average()), indications.Count);
        var repeatability =
            n < 2
                ? null
                : Input.Normal("repeatability", mean, Scatter.StandardDeviation(indications) / Math.Sqrt(n), n - 1);
        var resolution = Input.Rectangular("resolution", mean, ToDouble(manometer.DivisionAt(pressure) / 5));
        var indicated =
            repeatability?.StandardUncertainty > resolution.StandardUncertainty ? repeatability : resolution;

        // C.3.1: ΔP = P_R − P_S.
        var budget = standard is null ? null : (indicated - standard.Input("standard", pressure)).Propagate();
        NamedValues values = new()
        {
            { "pressure", pressure },
            { "meanUp", MeanOf(Direction.Up) },
            { "meanDown", MeanOf(Direction.Down) },
            { "mean", mean },
            { "error", error },
            { "hysteresis", hysteresis },
            { "mpe", mpe },
            { "uRepeatability", repeatability?.StandardUncertainty },
            { "uc", budget?.StandardUncertainty },
            { "expandedU", budget?.ExpandedUncertainty() },
            { "standardCorrection", shown.Average(reading => standard?.CorrectionAt(reading.ActualPressure)) },
        };
        var row = new AssessedRow("", values, Math.Abs(error) > mpe || hysteresis > mpe, budget);
        return new(
            pressure,
            mpe,
            Math.Abs(error),
            hysteresis,
            row.Decide(rule, error, mpe, budget?.ExpandedUncertainty())
        );

        decimal? MeanOf(Direction stroke) =>
            point.Where(reading => reading.Stroke == stroke).Average(reading => (decimal?)reading.AtNominal);
    }
}
