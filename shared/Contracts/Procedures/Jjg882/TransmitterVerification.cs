using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Jjg882;

/// <summary>JJG 882-2019: the verification of a pressure transmitter.</summary>
internal static class TransmitterVerification
{
    private const decimal WarmUpMinutes = 5;

    public static Assessment Assess(
        WorkHeading heading,
        VerificationKind kind,
        TransmitterUnderTest gauge,
        TransmitterReadings readings,
        bool calibrates
    )
    {
        var outOfScope = gauge.ScopeProblems();
        var sheet = new Assessment(outOfScope.Count == 0 ? gauge.Items(kind) : [], "7.2");
        sheet.Reject(outOfScope);
        sheet.Reject(heading.ExpiredStandards(TransmitterUnderTest.StandardClause));
        CheckConditions(sheet, heading, gauge, readings);
        if (outOfScope.Count == 0)
        {
            sheet.Inspect("appearance", readings.Appearance);
            sheet.Judge("insulation", readings.InsulationMohm, Enumerable.Min);
            JudgeDielectric(sheet, readings.Dielectric);
            JudgeLeak(sheet, readings.Leak);
            JudgeStaticPressure(sheet, gauge, readings.StaticPressure);
            TransmitterIndication.Judge(sheet, kind, gauge, readings);
        }

        return calibrates
            ? sheet.EndCalibration(heading)
            : sheet.EndVerification(heading, TransmitterUnderTest.MaxIntervalMonths(kind), "7.5");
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
        sheet.Reject(found[false]);
        sheet.Warnings.AddRange(
            found[true].Select(excused => new Remark("on_site", "7.1.3", excused, readings.OnSiteEvaluation))
        );

        // Only a warning, since the maker may prescribe another time.
        sheet.Warnings.AddRange(
            readings.WarmUpMinutes is < WarmUpMinutes and var minutes
                ? [new("warm_up", "7.3.3.2", minutes, WarmUpMinutes)]
                : []
        );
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
    private static void JudgeLeak(Assessment sheet, LeakTest? leak)
    {
        if (leak is not null)
        {
            sheet.Judge("leak", leak.Drops.Max(Math.Abs), sheet["leak"].Limit ?? 0.02m * Math.Abs(leak.TestPressure));
            sheet.Reject(leak.Problems(sheet["leak"]));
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
            sheet.Reject(new Remark("test_pressure.low", item.MethodClause, item, test.PressureMpa, rated, "MPa"));
        }

        if ((test.LimitPercent ?? gauge.StaticPercent(test.PressureMpa)) is { } limit)
        {
            sheet.Judge(
                item.Id,
                100 * Math.Abs(test.OutputAtPressure - test.OutputAtAtmosphere) / gauge.Output.Span,
                limit
            );
        }
        else
        {
            sheet.Reject(new Remark("static_limit", item.Clause, gauge.Class, test.PressureMpa));
            sheet.Excuse(item.Id);
        }
    }
}
