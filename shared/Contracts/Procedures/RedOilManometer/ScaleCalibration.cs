using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.RedOilManometer;

/// <summary>
/// The calibration of a red-oil differential manometer, by Beijing's draft specification. Its limits are only
/// recommended.
/// </summary>
internal static class ScaleCalibration
{
    private const string PointsClause = "7.2.2";

    public static Assessment Assess(WorkHeading heading, Manometer manometer, ManometerReadings readings)
    {
        var sheet = new Assessment(manometer.Items, "7");
        sheet.Reject([.. manometer.ScopeProblems(), .. manometer.ScaleSlips()]);
        sheet.Reject(heading.ExpiredStandards(Manometer.StandardClause));
        sheet.Reject(Manometer.Room.Problems(heading.Room));
        sheet.Inspect("zero_adjuster", readings.ZeroAdjuster);
        sheet.Inspect("tightness", readings.Tightness);
        if (readings.Indications.Count > 0)
        {
            JudgeIndications(sheet, manometer, readings, heading.Rule);
            CheckScale(sheet, manometer, readings.Indications);
        }

        return sheet.EndCalibration(heading);
    }

    /// <summary>Each reading stands against its own point's MPE. An item reports the point that uses most of it.</summary>
    private static void JudgeIndications(
        Assessment sheet,
        Manometer manometer,
        ManometerReadings readings,
        ConformityRule? rule
    )
    {
        var unit = manometer.Range.Unit;
        var points = readings
            .Indications.OrderBy(reading => (reading.Pressure, reading.Cycle, reading.Stroke))
            .GroupBy(reading => reading.Pressure)
            .Select(point => ManometerPoint.Of(manometer, readings.Standard, [.. point], rule))
            .ToList();
        var (worst, loosest) = (
            points.MaxBy(point => point.Error / point.Mpe)!,
            points.MaxBy(point => point.Hysteresis / point.Mpe)!
        );
        sheet.Points.AddRange(points.Select(point => point.Row));
        sheet.Judge("error", worst.Error, worst.Mpe);
        sheet.Judge("hysteresis", loosest.Hysteresis, loosest.Mpe);
        sheet.Excuse("hysteresis");
        sheet.Values.Add("errorPercentOfMpe", 100 * worst.Error / worst.Mpe);

        var pressures = points.ConvertAll(point => point.Pressure);
        sheet.Reject(
            manometer
                .Transitions.Except(pressures)
                .Select(transition => new Remark("points.transition", PointsClause, transition, unit)
                {
                    Awaits = "error",
                })
        );
        sheet.Reject(
            Strokes.Problems(
                readings.Indications.Select(reading => (reading.Cycle, reading.Stroke, reading.Pressure)),
                unit,
                PointsClause,
                "error"
            )
        );
        sheet.Warnings.AddRange(pressures.Contains(0) ? [] : [new("no_zero_point", PointsClause)]);
        if (readings.Standard is { } standard)
        {
            var margins = points.Select(point =>
                (point.Pressure, point.Mpe - point.Error, point.Row.Budget!.ExpandedUncertainty())
            );
            sheet.Reject(
                manometer.StandardProblems(
                    standard,
                    [.. readings.Indications.Select(reading => (reading.Pressure, reading.ActualPressure)).Order()]
                )
            );
            sheet.Warnings.AddRange(worst.Error <= worst.Mpe ? Strokes.NearLimit(margins, unit, "5.1") : []);
        }
    }

    /// <summary>The points lie on the scale, and the oil cannot be read more than a quarter of its length beyond an end.</summary>
    private static void CheckScale(Assessment sheet, Manometer manometer, IReadOnlyList<ScaleReading> readings)
    {
        var (lower, upper, unit) = manometer.Range;
        var span = upper - lower;
        var offScale = readings
            .Where(reading => reading.Pressure < lower || reading.Pressure > upper)
            .Select(reading => new Remark("points.scale", PointsClause, reading.Pressure, lower, upper, unit));
        var unreadable = readings
            .Where(reading => reading.Indication < lower - span / 4 || reading.Indication > upper + span / 4)
            .Select(reading => new Remark(
                "implausible.oil",
                PointsClause,
                reading.Indication,
                reading.Pressure,
                lower,
                upper,
                unit
            ));
        sheet.Reject([.. offScale.Take(1), .. unreadable.Take(1)]);
        sheet.Reject(
            Plausibility.ActualPressures(
                readings.Select(reading => (reading.Pressure, reading.ActualPressure)),
                span,
                unit,
                PointsClause
            )
        );
    }
}
