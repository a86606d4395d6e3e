using Calibration.Contracts.Evaluating;
using Calibration.Metrology.Judging;
using Calibration.Metrology.Pistons;

namespace Calibration.Contracts.Procedures.Jjg59;

/// <summary>JJG 59-2022: the verification of a liquid piston gauge.</summary>
internal static class PistonGaugeVerification
{
    public static Assessment Assess(
        WorkHeading heading,
        VerificationKind kind,
        LiquidPistonGauge gauge,
        PistonGaugeReadings readings
    )
    {
        var outOfScope = gauge.ScopeProblems();
        var covered = outOfScope.Count == 0;
        var sheet = new Assessment(covered ? Jjg59Requirements.Items(gauge, kind) : [], "7.1");
        sheet.Reject(outOfScope);
        sheet.Reject(heading.DateProblems(Jjg59Requirements.InForce, "1"));
        sheet.Reject(heading.ExpiredStandards(StandardGauge.Clause));
        sheet.Reject(
            Jjg59Requirements.Room(covered && readings.CrossFloat is not null ? gauge : null).Problems(heading.Room)
        );
        if (covered)
        {
            var area = readings.CrossFloat is { } run ? EffectiveArea.Judge(sheet, gauge, run, heading.Room) : null;
            JudgeDrift(sheet, gauge, readings, area);
            JudgeMasses(sheet, gauge, readings, area);
            JudgeMotion(sheet, gauge, readings);
            CheckMedium(sheet, gauge, readings);
            readings.Common.Judge(sheet, gauge.Range);
            sheet.Values.Add("gravityMS2", readings.CrossFloat?.GravityMS2);
            sheet.Values.Add("mpePercent", gauge.MpePercent(gauge.Range.UpperMpa));
            sheet.Values.Add("useAirDensityKgM3", readings.Common.UseAirDensityKgM3);
        }

        return sheet.EndVerification(heading, Jjg59Requirements.MaxIntervalMonths(kind), "7.5");
    }

    /// <summary>
    /// 7.3.11, formulas (12) and (13). Ruling: a certificate without Ap,max gives it by its λ. With neither, A0 is
    /// judged alone.
    /// </summary>
    private static void JudgeDrift(
        Assessment sheet,
        LiquidPistonGauge gauge,
        PistonGaugeReadings readings,
        AreaFit? area
    )
    {
        if (readings.PreviousA0Cm2 is not { } previous)
        {
            return;
        }

        var previousMax = readings.PreviousApMaxCm2
            ?? previous * (1 + readings.PreviousLambdaPerMpa * gauge.Range.UpperMpa);
        var expected = gauge.NominalAreaCm2 ?? area?.A0Cm2 ?? previous;
        var stray = new[] { previous, readings.PreviousApMaxCm2 ?? previous }.MaxBy(value =>
            Math.Abs(value - expected)
        );
        sheet.RejectIf(stray.IsFarFrom(expected), "implausible.previous", "5.9", stray, expected);
        if (readings.CrossFloat is null)
        {
            return;
        }

        if (area is null)
        {
            sheet.Excuse("area_drift");
            return;
        }

        var ofA0 = Change(area.A0Cm2, previous);
        decimal? ofApMax = previousMax is null ? null : Change(area.AreaCm2(gauge.Range.UpperMpa), previousMax.Value);
        sheet.Values.Add("a0DriftPercent", ofA0);
        sheet.Values.Add("apMaxDriftPercent", ofApMax);
        sheet.JudgeComputed("area_drift", Math.Max(ofA0, ofApMax ?? 0));
        if (gauge.Distorts && ofApMax is null)
        {
            sheet.Warnings.Add(new("drift_of_a0_only", "5.9") { Printed = true });
        }

        static decimal Change(decimal now, decimal before) => 100 * Math.Abs(now - before) / before;
    }

    /// <summary>7.3.10, with this verification's A0 and λ, and the gravity of the place of use.</summary>
    private static void JudgeMasses(
        Assessment sheet,
        LiquidPistonGauge gauge,
        PistonGaugeReadings readings,
        AreaFit? area
    )
    {
        var common = readings.Common;
        var largest = WeightMasses.Compare(sheet, common.Weights, weight =>
            area is not null && common.UseGravityMS2 is { } gravity
                ? WeightMasses.TargetKg(weight, area.A0Cm2, area.LambdaPerMpa ?? 0, gravity, common.UseAirDensityKgM3)
                : null
        );
        var pistons = common.Weights.Count(weight => weight.IsPiston);
        if (pistons == 0 || pistons == common.Weights.Count)
        {
            sheet.WarnIf(
                common.Weights.Count > 0,
                pistons == 0 ? "weights_not_judged.piston" : "weights_not_judged.alone",
                "5.3"
            );
        }
        else if (largest is { } error)
        {
            sheet.JudgeComputed("masses", error);
            if ((area?.A0Cm2 ?? gauge.NominalAreaCm2) is { } areaCm2)
            {
                WeightMasses.CheckReach(sheet, common.Weights, gauge.Range, areaCm2);
            }
        }
        else if (readings.CrossFloat is not null)
        {
            sheet.Excuse("masses");
        }

        // Ruling from annex E: a tabulated g is too coarse for the weights of these classes.
        if (
            gauge.Class <= 0.01m
            && !readings.UseGravityIsMeasured
            && common.Weights.Any(weight => weight.NominalPressurePa is not null)
        )
        {
            sheet.Reject(new Remark("gravity", "E", gauge.Class));
        }
    }

    /// <summary>7.3.4 to 7.3.6: rotation is timed at the lower limit, and the fall at the upper.</summary>
    private static void JudgeMotion(Assessment sheet, LiquidPistonGauge gauge, PistonGaugeReadings readings)
    {
        readings.Motion.Judge(sheet);
        CheckPressure(sheet["rotation"], readings.RotationPressure);
        CheckPressure(sheet["fall_rate"], readings.FallRatePressure);

        void CheckPressure(Requirement item, decimal? used) =>
            sheet.RejectIf(
                used is not null && used != item.TestPressure,
                "test_pressure.other",
                item.MethodClause,
                item,
                used!,
                item.TestPressure!,
                gauge.Range.Unit
            );
    }

    private static void CheckMedium(Assessment sheet, LiquidPistonGauge gauge, PistonGaugeReadings readings)
    {
        var prescribed = Jjg59Requirements.Medium(gauge);
        sheet.Warnings.AddRange(readings.Medium is null ? [HeadingRules.Particular("medium", "7.2.2")] : []);
        sheet.Reject(
            readings.Medium is { } medium && medium != prescribed
                ? [new("medium." + prescribed, "7.2.2")]
                : readings.Common.ViscosityProblems(Jjg59Tables.Viscosity(prescribed), "7.2.2")
        );
    }
}
