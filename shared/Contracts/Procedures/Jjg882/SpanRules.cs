using Calibration.Metrology.Judging;
using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Procedures.Jjg882;

/// <summary>
/// 7.3.3.3 and 7.3.3.5: the spans, points and cycles that must be taken. A calibration chooses its own, and says how
/// far they reach.
/// </summary>
internal static class SpanRules
{
    private const string Clause = "7.3.3.3";
    private const int LeastCalibratedPoints = 2;

    public static void Check(
        Assessment sheet,
        VerificationKind? kind,
        TransmitterUnderTest gauge,
        IReadOnlyList<SpanReadings> spans
    )
    {
        if (spans.All(span => span.AsLeft.Count == 0))
        {
            return;
        }

        if (kind == VerificationKind.First && gauge.AdjustableSpans is var (smallest, largest))
        {
            var lacking = new[] { smallest, largest }.Except(spans.Select(span => span.Span.Width));
            sheet.Reject(
                lacking.Select(width => new Remark("spans", Clause, width, gauge.Range.Unit) { Awaits = "error" })
            );
        }

        foreach (var span in spans)
        {
            CheckSpan(sheet, gauge, span);
        }

        WarnOfPartialRange(
            sheet,
            gauge,
            [.. spans.Where(span => span.AsLeft.Count > 0).Select(span => Covered(gauge, span))]
        );
    }

    private static void CheckSpan(Assessment sheet, TransmitterUnderTest gauge, SpanReadings readings)
    {
        var (span, range) = (readings.Span, gauge.Range);
        var points = readings.AsLeft.DistinctBy(reading => reading.Pressure).Count();
        var cycles = readings.AsLeft.DistinctBy(reading => reading.Cycle).Count();
        var leastPoints = gauge.IsCalibrated ? LeastCalibratedPoints : gauge.LeastPoints;
        var taken = readings.AsLeft.Select(reading => (reading.Cycle, reading.Stroke, reading.Pressure));
        sheet.RejectIf(
            span.Lower < range.Lower || span.Upper > range.Upper,
            "spans.beyond",
            Clause,
            span.Lower,
            span.Upper,
            range.Lower,
            range.Upper,
            range.Unit
        );
        sheet.Reject(Strokes.Problems(taken, range.Unit, "7.3.3.5", "error"));
        sheet.Reject(
            Plausibility.ActualPressures(
                readings.All.Select(reading => (reading.Pressure, reading.ActualPressure)),
                span.Width,
                range.Unit,
                Clause
            )
        );
        if (points < leastPoints)
        {
            sheet.Reject(new Remark("points.few", Clause, points, leastPoints) { Awaits = "error" });
        }

        if (gauge.IsCalibrated)
        {
            return;
        }

        sheet.Reject(
            MissedEnds(gauge, readings)
                .Select(end => new Remark("points.end", Clause, end.Allowance, end.Pressure, range.Unit)
                {
                    Awaits = "error",
                })
        );
        if (cycles < gauge.LeastCycles)
        {
            sheet.Reject(
                new Remark("cycles", "7.3.3.5", span.Lower, span.Upper, range.Unit, cycles, gauge.LeastCycles)
                {
                    Awaits = "error",
                }
            );
        }

        sheet.Warnings.AddRange(Unevenness(gauge, readings));
    }

    /// <summary>The ends of a span that no actual pressure came near.</summary>
    private static IEnumerable<(decimal Pressure, decimal Allowance)> MissedEnds(
        TransmitterUnderTest gauge,
        SpanReadings readings
    )
    {
        var span = readings.Span;
        var (below, above) = gauge.EndAllowance(span);
        var pressures = readings.AsLeft.Select(reading => reading.ActualPressure).ToList();
        if (!pressures.Exists(pressure => Math.Abs(pressure - span.Lower) <= below || pressure <= gauge.FullVacuum))
        {
            yield return (span.Lower, below);
        }

        if (!pressures.Exists(pressure => Math.Abs(pressure - span.Upper) <= above))
        {
            yield return (span.Upper, above);
        }
    }

    /// <summary>The span, or in a calibration whose points stop short of an end, as much of it as they cover.</summary>
    private static SpanSetting Covered(TransmitterUnderTest gauge, SpanReadings readings)
    {
        var pressures = readings.AsLeft.Select(reading => reading.Pressure);
        return gauge.IsCalibrated && MissedEnds(gauge, readings).Any()
            ? new(pressures.Min(), pressures.Max())
            : readings.Span;
    }

    private static void WarnOfPartialRange(Assessment sheet, TransmitterUnderTest gauge, List<SpanSetting> spans)
    {
        var range = gauge.Range;
        var reach = spans
            .OrderBy(span => span.Lower)
            .Aggregate(range.Lower, (end, span) => span.Lower <= end ? Math.Max(end, span.Upper) : end);
        if (reach < range.Upper)
        {
            var named = string.Join(
                "; ",
                spans.Select(span => FormattableString.Invariant($"{span.Lower}～{span.Upper}"))
            );
            sheet.Warnings.Add(
                new(
                    "partial_range",
                    Clause,
                    new Text(named.Replace("～", " to ", StringComparison.Ordinal), named),
                    range.Lower,
                    range.Upper,
                    range.Unit
                )
                {
                    Printed = true,
                }
            );
        }
    }

    /// <summary>Ruling: the points of a square-root output may be even in output instead of in pressure.</summary>
    private static IEnumerable<Remark> Unevenness(TransmitterUnderTest gauge, SpanReadings readings)
    {
        var (span, unit) = (readings.Span, gauge.Range.Unit);
        var pressures = readings.AsLeft.Select(reading => reading.Pressure);
        var root = gauge.Output with { AtLower = 0, AtUpper = 1 };
        var isEvenInOutput =
            root.IsSquareRoot
            && !Strokes.Unevenness(pressures.Select(pressure => root.Ideal(span, pressure)), 0, 1, unit, Clause).Any();
        return isEvenInOutput ? [] : Strokes.Unevenness(pressures, span.Lower, span.Upper, unit, Clause);
    }
}
