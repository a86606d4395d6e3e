using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Jjg882;

/// <summary>JJG 882-2019: the verification of a pressure transmitter, or its calibration by the same method.</summary>
internal static class TransmitterVerification
{
    private const decimal WarmUpMinutes = 5;

    /// <summary>A calibration has no kind.</summary>
    public static Assessment Assess(
        WorkHeading heading,
        VerificationKind? kind,
        TransmitterUnderTest gauge,
        TransmitterReadings readings
    )
    {
        var outOfScope = gauge.ScopeProblems();
        var sheet = new Assessment(outOfScope.Count == 0 ? gauge.Items(kind) : [], "7.2");
        sheet.Reject(outOfScope);
        sheet.Reject(heading.ExpiredStandards(TransmitterUnderTest.StandardClause));
        sheet.Reject(gauge.IsCalibrated ? [] : heading.DateProblems(TransmitterUnderTest.InForce, "1"));
        CheckConditions(sheet, heading, gauge, readings);
        if (outOfScope.Count == 0)
        {
            sheet.Inspect("appearance", readings.Appearance);
            JudgeInsulation(sheet, readings);
            JudgeDielectric(sheet, readings.Dielectric);
            JudgeLeak(sheet, gauge, readings.Leak);
            JudgeStaticPressure(sheet, gauge, readings.StaticPressure);
            SpanRules.Check(sheet, kind, gauge, readings.Spans);
            TransmitterIndication.Judge(sheet, gauge, readings, heading.Rule);
            TransmitterSlips.Check(sheet, gauge, readings);
        }

        return gauge.IsCalibrated
            ? sheet.EndCalibration(heading)
            : sheet.EndVerification(heading, TransmitterUnderTest.MaxIntervalMonths(kind!.Value), "7.5");
    }

    /// <summary>What the regulation prescribes voids a verification that departs from it. A calibration is only warned.</summary>
    public static void Prescribe(Assessment sheet, TransmitterUnderTest gauge, IEnumerable<Remark> departures)
    {
        if (gauge.IsCalibrated)
        {
            sheet.Warnings.AddRange(departures);
        }
        else
        {
            sheet.Reject(departures);
        }
    }

    /// <summary>7.1.2. On site, an evaluation of the standards under the conditions there stands in for the room (7.1.3).</summary>
    private static void CheckConditions(
        Assessment sheet,
        WorkHeading heading,
        TransmitterUnderTest gauge,
        TransmitterReadings readings
    )
    {
        var found = gauge
            .Room.Problems(heading.Room)
            .ToLookup(problem => problem.Id != "soak" && !string.IsNullOrWhiteSpace(readings.OnSiteEvaluation));
        Prescribe(sheet, gauge, found[false]);
        sheet.Warnings.AddRange(
            found[true].Select(excused => new Remark("on_site", "7.1.3", excused, readings.OnSiteEvaluation))
        );

        // Only a warning, since the maker may prescribe another time.
        sheet.WarnIf(
            readings.WarmUpMinutes < WarmUpMinutes,
            "warm_up",
            "7.3.3.2",
            readings.WarmUpMinutes!,
            WarmUpMinutes
        );
    }

    /// <summary>
    /// 6.3: the lowest of all. A bound under the limit, such as "&gt;10", shows neither that it conforms nor that it
    /// fails.
    /// </summary>
    private static void JudgeInsulation(Assessment sheet, TransmitterReadings readings)
    {
        var item = sheet["insulation"];
        var measured = readings.InsulationMohm.Min(value => (decimal?)value);
        var bound = readings.InsulationAboveMohm.Min(value => (decimal?)value);
        if (bound is null || measured <= bound || measured < item.Limit)
        {
            sheet.Judge(item, measured);
        }
        else if (bound >= item.Limit)
        {
            sheet.Judge(item, bound, isLowerBound: true);
        }
        else
        {
            sheet.Warnings.Add(new("insulation_bound", item.Clause, bound, item.Limit!));
        }
    }

    /// <summary>6.4: the maker's standard may waive the test.</summary>
    private static void JudgeDielectric(Assessment sheet, Inspection? dielectric)
    {
        sheet.Inspect("dielectric", dielectric);
        if (dielectric is not null)
        {
            sheet.Excuse("dielectric");
        }
    }

    /// <summary>6.2: a rise counts as a drop does. Without a positive upper limit, the limit is 2 % of the test vacuum.</summary>
    private static void JudgeLeak(Assessment sheet, TransmitterUnderTest gauge, LeakTest? leak)
    {
        if (leak is not null)
        {
            sheet.Judge("leak", leak.LargestDrop, sheet["leak"].Limit ?? 0.02m * Math.Abs(leak.TestPressure));
            Prescribe(sheet, gauge, leak.Problems(sheet["leak"]));
        }
    }

    /// <summary>7.3.5, formula (4). The maker's limit takes precedence over table 2 (its note 3).</summary>
    private static void JudgeStaticPressure(Assessment sheet, TransmitterUnderTest gauge, StaticTest? test)
    {
        if (test is null)
        {
            return;
        }

        var item = sheet["static_pressure"];
        if (gauge.RatedPressureMpa is { } rated && test.PressureMpa < rated)
        {
            Prescribe(
                sheet,
                gauge,
                [new("test_pressure.low", item.MethodClause, item, test.PressureMpa, rated, "MPa")]
            );
        }

        var limit = test.LimitPercent ?? gauge.StaticPercent(test.PressureMpa);
        if (limit is null && !gauge.IsCalibrated)
        {
            sheet.Reject(new Remark("static_limit", item.Clause, gauge.Class!, test.PressureMpa));
            sheet.Excuse(item.Id);
            return;
        }

        var shiftPercent = 100 * Math.Abs(test.OutputAtPressure - test.OutputAtAtmosphere) / gauge.Output.Span;
        sheet.Judge(item with { Limit = limit, LimitIsMakers = test.LimitPercent is not null }, shiftPercent);
    }
}
