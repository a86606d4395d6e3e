using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Jjg882;

/// <summary>The items <c>error</c> and <c>hysteresis</c>: 7.3.3 and 7.3.4.</summary>
internal static class TransmitterIndication
{
    public static void Judge(
        Assessment sheet,
        TransmitterUnderTest gauge,
        TransmitterReadings readings,
        ConformityRule? rule
    )
    {
        var asFound = TransmitterPoint.All(sheet, gauge, readings, span => span.AsFound);
        sheet.AsFoundPoints.AddRange(asFound.Select(point => point.Row));
        if (asFound.MaxBy(point => point.JudgedError) is { } worst && worst.JudgedError > gauge.Mpe)
        {
            sheet.Warnings.Add(
                new(
                    "as_found",
                    "7.3.3.4",
                    worst.Pressure,
                    gauge.Range.Unit,
                    worst.JudgedError,
                    gauge.Mpe,
                    gauge.Output.Unit
                )
            );
        }

        var points = TransmitterPoint.All(sheet, gauge, readings, span => span.AsLeft);
        if (points.Count == 0)
        {
            return;
        }

        sheet.Points.AddRange(
            points.Select(point =>
                point.Row.Decide(rule, point.JudgedError, gauge.Mpe, point.Row.Budget?.ExpandedUncertainty())
            )
        );
        sheet.Judge("error", points.Max(point => point.JudgedError));
        sheet.Judge("hysteresis", points.Max(point => point.JudgedHysteresis));
        sheet.Excuse("hysteresis");
        if (readings.Standards is { } standards)
        {
            JudgeStandards(sheet, gauge, readings, standards);
            WarnNearLimit(sheet, gauge, points);
        }

        sheet.Values.Add(
            "headLimitM",
            readings.Head?.NegligibleHeightM(gauge.Class, gauge.Range.ToPa(readings.Spans[0].Span.Width))
        );
        sheet.Values.Add("gravityMS2", readings.Head?.GravityMS2);
        sheet.Values.Add("mpePercent", gauge.Class);
        sheet.Values.Add("errorPercentOfSpan", 100 * points.Max(point => point.Error) / gauge.Output.Span);
        sheet.Values.Add("asFoundPercentOfSpan", 100 * asFound.Max(point => (decimal?)point.Error) / gauge.Output.Span);
        WarnOfBudget(sheet, gauge, readings);
    }

    /// <summary>Readings before an adjustment are reported with their errors, so the standards must reach them too.</summary>
    private static void JudgeStandards(
        Assessment sheet,
        TransmitterUnderTest gauge,
        TransmitterReadings readings,
        StandardSet standards
    )
    {
        var judged = PointsOf(span => span.AsLeft);
        var unfit = standards.UncertaintyProblems(gauge, judged);
        sheet.Reject(standards.RangeProblems(gauge, PointsOf(span => span.All)));
        sheet.Reject(standards.CertificateProblems(gauge, readings.Spans.SelectMany(span => span.All)));
        TransmitterVerification.Prescribe(sheet, gauge, unfit);
        sheet.Values.Add("standardSetU", standards.Largest(gauge, judged).ExpandedUncertainty);

        List<SpanPoint> PointsOf(Func<SpanReadings, IEnumerable<OutputReading>> series) =>
            [
                .. readings.Spans.SelectMany(span =>
                    series(span).Select(reading => new SpanPoint(span.Span, reading.Pressure, reading.ActualPressure))
                ),
            ];
    }

    private static void WarnNearLimit(Assessment sheet, TransmitterUnderTest gauge, List<TransmitterPoint> points)
    {
        if (gauge.Mpe is { } mpe && points.TrueForAll(point => point.JudgedError <= mpe))
        {
            var margins = points.Select(point =>
                (point.Pressure, mpe - point.Error, point.Row.Budget!.ExpandedUncertainty())
            );
            sheet.Warnings.AddRange(Strokes.NearLimit(margins, gauge.Range.Unit, "5.1"));
        }
    }

    private static void WarnOfBudget(Assessment sheet, TransmitterUnderTest gauge, TransmitterReadings readings)
    {
        if (readings.OutputIsDigital && gauge.Resolution is null)
        {
            sheet.Warnings.Add(new("no_resolution", "7.3.3.6") { Printed = true });
        }

        if (readings.Head?.Head is { HeightM: not 0 } head)
        {
            // A gas's density follows its absolute pressure.
            var atmosphere = gauge.Sensing == Sensing.Absolute ? 0 : gauge.Atmosphere;
            var pressures = readings
                .Spans.SelectMany(span => span.AsLeft)
                .Select(reading => reading.Pressure + atmosphere);
            sheet.Warnings.AddRange(Plausibility.OneGasDensity(head.DensityKgM3, [.. pressures], "7.3.3.1"));
        }
    }
}
