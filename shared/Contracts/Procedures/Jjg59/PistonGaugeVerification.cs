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
        sheet.Reject(heading.ExpiredStandards(StandardGauge.Clause));
        sheet.Reject(
            Jjg59Requirements.Room(covered && readings.CrossFloat is not null ? gauge : null).Problems(heading.Room)
        );
        if (covered)
        {
            var area = readings.CrossFloat is { } run ? EffectiveArea.Judge(sheet, gauge, run) : null;
            JudgeDrift(sheet, gauge, readings, area);
            JudgeMasses(sheet, gauge, readings, area);
            JudgeMotion(sheet, gauge, readings);
            CheckMedium(sheet, gauge, readings);
            readings.Common.Judge(sheet, gauge.Range);
            sheet.Values.Add("gravityMS2", readings.CrossFloat?.GravityMS2);
            sheet.Values.Add("mpePercent", gauge.MpePercent(gauge.Range.UpperMpa));
        }

        return sheet.EndVerification(heading, Jjg59Requirements.MaxIntervalMonths(kind), "7.5");
    }

    /// <summary>7.3.11, formulas (12) and (13). Where the last certificate has no Ap,max, A0 is judged alone.</summary>
    private static void JudgeDrift(
        Assessment sheet,
        LiquidPistonGauge gauge,
        PistonGaugeReadings readings,
        AreaFit? area
    )
    {
        if (readings.PreviousA0Cm2 is not { } previous || readings.CrossFloat is null)
        {
            return;
        }

        if (area is null)
        {
            sheet.Excuse("area_drift");
            return;
        }

        var ofA0 = Change(area.A0Cm2, previous);
        decimal? ofApMax = readings.PreviousApMaxCm2 is { } previousMax
            ? Change(area.AreaCm2(gauge.Range.UpperMpa), previousMax)
            : null;
        sheet.Values.Add("a0DriftPercent", ofA0);
        sheet.Values.Add("apMaxDriftPercent", ofApMax);
        sheet.JudgeComputed("area_drift", Math.Max(ofA0, ofApMax ?? 0));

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
                ? WeightMasses.TargetKg(weight, area.A0Cm2, area.LambdaPerMpa ?? 0, gravity, common.AirDensityKgM3)
                : null
        );
        if (!common.Weights.Any(weight => weight.IsPiston))
        {
            sheet.Warnings.AddRange(common.Weights.Count > 0 ? [new("weights_not_judged.piston", "5.3")] : []);
        }
        else if (largest is { } error)
        {
            sheet.JudgeComputed("masses", error);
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

        void CheckPressure(Requirement item, decimal? pressure) =>
            sheet.Reject(
                pressure is { } used && used != item.TestPressure
                    ?
                    [
                        new(
                            "test_pressure.other",
                            item.MethodClause,
                            item,
                            used,
                            item.TestPressure!.Value,
                            gauge.Range.Unit
                        ),
                    ]
                    : []
            );
    }

    private static void CheckMedium(Assessment sheet, LiquidPistonGauge gauge, PistonGaugeReadings readings)
    {
        var prescribed = Jjg59Requirements.Medium(gauge);
        sheet.Reject(
            readings.Medium is { } medium && medium != prescribed
                ? [new("medium." + prescribed, "7.2.2")]
                : readings.Common.ViscosityProblems(Jjg59Tables.Viscosity(prescribed), "7.2.2")
        );
    }
}
