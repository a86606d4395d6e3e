using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Jjg882;

/// <summary>The items <c>error</c> and <c>hysteresis</c>: 7.3.3 and 7.3.4.</summary>
internal static class TransmitterIndication
{
    private const string PointsClause = "7.3.3.3";

    public static void Judge(
        Assessment sheet,
        VerificationKind kind,
        TransmitterUnderTest gauge,
        TransmitterReadings readings
    )
    {
        var asFound = TransmitterPoint.All(sheet, gauge, readings, span => span.AsFound);
        sheet.AsFoundPoints.AddRange(asFound.Select(point => point.Row));
        sheet.Warnings.AddRange(
            asFound
                .Where(point => point.RoundedError > gauge.Mpe)
                .OrderByDescending(point => point.RoundedError)
                .Take(1)
                .Select(point => new Remark(
                    "as_found",
                    "7.3.3.4",
                    point.Pressure,
                    gauge.Range.Unit,
                    point.RoundedError,
                    gauge.Mpe,
                    gauge.Output.Unit
                ))
        );

        var points = TransmitterPoint.All(sheet, gauge, readings, span => span.AsLeft);
        if (points.Count == 0)
        {
            return;
        }

        var largest = points.Max(point => point.RoundedError);
        sheet.Points.AddRange(points.Select(point => point.Row));
        sheet.Judge("error", largest);
        sheet.Judge("hysteresis", points.Max(point => point.RoundedHysteresis));
        sheet.Excuse("hysteresis");
        sheet.Reject(SpanProblems(kind, gauge, readings));
        foreach (var span in readings.Spans)
        {
            sheet.Reject(PointProblems(gauge, span));
            sheet.Warnings.AddRange(Unevenness(gauge, span));
        }

        if (readings.Standards is { } standards)
        {
            var nominal = readings
                .Spans.SelectMany(span => span.AsLeft.Select(reading => (span.Span, reading.Pressure)))
                .Distinct()
                .ToList();
            var margins = points.Select(point =>
                (point.Pressure, gauge.Mpe - point.Error, point.Row.Budget!.ExpandedUncertainty())
            );
            sheet.Reject(standards.Problems(gauge, nominal));
            sheet.Values.Add("standardSetU", standards.Largest(gauge, nominal).ExpandedUncertainty);
            sheet.Warnings.AddRange(largest <= gauge.Mpe ? Strokes.NearLimit(margins, gauge.Range.Unit, "5.1") : []);
        }

        sheet.Values.Add(
            "headLimitM",
            readings.Head?.NegligibleHeightM(gauge.Class, gauge.Range.ToPa(readings.Spans[0].Span.Width))
        );
        sheet.Values.Add("gravityMS2", readings.Head?.GravityMS2);
    }

    private static IEnumerable<Remark> SpanProblems(
        VerificationKind kind,
        TransmitterUnderTest gauge,
        TransmitterReadings readings
    ) =>
        kind == VerificationKind.First && gauge.AdjustableSpans is var (smallest, largest)
            ? new[] { smallest, largest }
                .Distinct()
                .Except(readings.Spans.Select(span => span.Span.Width))
                .Select(width => new Remark("spans", PointsClause, width, gauge.Range.Unit) { Awaits = "error" })
            : [];

    private static List<Remark> PointProblems(TransmitterUnderTest gauge, SpanReadings readings)
    {
        var (span, unit) = (readings.Span, gauge.Range.Unit);
        var pressures = readings.AsLeft.Select(reading => reading.Pressure).Distinct().ToList();
        var cycles = readings.AsLeft.DistinctBy(reading => reading.Cycle).Count();
        var (below, above) = gauge.EndAllowance(span);
        List<Remark> problems =
        [
            .. Strokes.Problems(
                readings.AsLeft.Select(reading => (reading.Cycle, reading.Stroke, reading.Pressure)),
                unit,
                "7.3.3.5",
                "error"
            ),
        ];
        if (pressures.Count < gauge.LeastPoints)
        {
            problems.Add(new("points.few", PointsClause, pressures.Count, gauge.LeastPoints) { Awaits = "error" });
        }

        problems.AddRange(
            new[] { (End: span.Lower, Allowance: below), (End: span.Upper, Allowance: above) }
                .Where(end => !pressures.Any(pressure => Math.Abs(pressure - end.End) <= end.Allowance))
                .Select(end => new Remark("points.end", PointsClause, end.Allowance, end.End, unit)
                {
                    Awaits = "error",
                })
        );
        if (cycles < gauge.LeastCycles)
        {
            problems.Add(
                new("cycles", "7.3.3.5", span.Lower, span.Upper, unit, cycles, gauge.LeastCycles) { Awaits = "error" }
            );
        }

        return problems;
    }

    /// <summary>Ruling: the points of a square-root output may be even in output instead of in pressure.</summary>
    private static IEnumerable<Remark> Unevenness(TransmitterUnderTest gauge, SpanReadings readings)
    {
        var (span, pressures) = (readings.Span, readings.AsLeft.Select(reading => reading.Pressure));
        var root = gauge.Output with { AtLower = 0, AtUpper = 1 };
        return
            root.IsSquareRoot
            && !Strokes
                .Unevenness(
                    pressures.Select(pressure => root.Ideal(span, pressure)),
                    0,
                    1,
                    gauge.Range.Unit,
                    PointsClause
                )
                .Any()
            ? []
            : Strokes.Unevenness(pressures, span.Lower, span.Upper, gauge.Range.Unit, PointsClause);
    }
}
