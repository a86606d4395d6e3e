using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Jjg882;

/// <summary>Values of a transmitter's record that cannot be true together. Of each sort the first is named.</summary>
internal static class TransmitterSlips
{
    private const string Clause = "7.3.3.3";

    /// <summary>On site, an impulse line may run up several storeys.</summary>
    private const decimal MostHeightM = 30;

    public static void Check(Assessment sheet, TransmitterUnderTest gauge, TransmitterReadings readings)
    {
        var (range, output) = (gauge.Range, gauge.Output);
        var outputs = readings.Spans.SelectMany(span => span.All).Select(reading => reading.Output);
        if (readings.StaticPressure is { } test)
        {
            outputs = outputs.Concat([test.OutputAtPressure, test.OutputAtAtmosphere]);
            var isExcessive = test.PressureMpa > Plausibility.MostOverpressure * gauge.RatedPressureMpa;
            sheet.RejectIf(
                isExcessive,
                "implausible.overpressure",
                "7.3.5",
                sheet["static_pressure"],
                test.PressureMpa,
                gauge.RatedPressureMpa!,
                "MPa"
            );
        }

        // Half a span from the middle to an end, and one span beyond that.
        var middle = (output.AtLower + output.AtUpper) / 2;
        var wild = outputs
            .Where(value => Math.Abs(value - middle) > 1.5m * output.Span)
            .Select(value => new Remark(
                "implausible.output",
                Clause,
                value,
                output.AtLower,
                output.AtUpper,
                output.Unit
            ));
        var offSpan =
            from span in readings.Spans
            from reading in span.All
            where
                reading.Pressure < span.Span.Lower - span.Span.Width / 4
                || reading.Pressure > span.Span.Upper + span.Span.Width / 4
            select new Remark(
                "implausible.point",
                Clause,
                reading.Pressure,
                span.Span.Lower,
                span.Span.Upper,
                range.Unit
            );
        sheet.Reject([.. wild.Take(1), .. offSpan.Take(1)]);

        var height = readings.Head?.Head.HeightM ?? 0;
        var isUnderRated = gauge.Sensing == Sensing.Differential && gauge.RatedPressureMpa < range.UpperMpa;
        sheet.RejectIf(Math.Abs(height) > MostHeightM, "implausible.height", "7.3.3.1", height, MostHeightM);
        sheet.RejectIf(isUnderRated, "implausible.rated", "7.3.5", gauge.RatedPressureMpa!, range.Upper, range.Unit);
        sheet.RejectIf(
            gauge.Resolution > output.Span / 10,
            "implausible.output_step",
            Clause,
            gauge.Resolution!,
            output.Span
        );
        if (readings.Leak is { } leak)
        {
            sheet.Reject(leak.Slips(sheet["leak"]));
            sheet.RejectIf(
                range.ToPa(leak.TestPressure) < Plausibility.DeepestVacuumPa,
                "implausible.vacuum",
                "7.3.2",
                leak.TestPressure,
                range.Unit
            );
        }
    }
}
