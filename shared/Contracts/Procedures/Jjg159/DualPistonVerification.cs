using Calibration.Contracts.Evaluating;
using Calibration.Metrology;
using Calibration.Metrology.Judging;
using Calibration.Metrology.Pistons;

namespace Calibration.Contracts.Procedures.Jjg159;

/// <summary>JJG 159-2008: the verification of a dual-piston pressure-vacuum gauge.</summary>
internal static class DualPistonVerification
{
    public static Assessment Assess(
        WorkHeading heading,
        VerificationKind kind,
        DualPistonGauge gauge,
        DualPistonReadings readings
    )
    {
        var outOfScope = gauge.ScopeProblems();
        var covered = outOfScope.Count == 0;
        var sheet = new Assessment(covered ? gauge.Items(kind) : [], "6.1");
        sheet.Reject(outOfScope);
        sheet.Reject(heading.DateProblems(DualPistonGauge.InForce, "1"));
        sheet.Warnings.AddRange(readings.NamesMedium ? [] : [HeadingRules.Particular("medium", "6.2.1.3")]);
        sheet.Reject(heading.ExpiredStandards(DualPistonGauge.StandardClause));
        sheet.Reject(
            DualPistonGauge.Room(covered && readings.AreaRun is not null ? gauge : null).Problems(heading.Room)
        );
        sheet.Reject(readings.Common.ViscosityProblems(Jjg159Tables.Viscosity, "6.2.1.3"));
        if (covered)
        {
            var ratio = readings.RatioRun is { } ratioRun ? JudgeRatio(sheet, gauge, ratioRun) : null;
            var area = readings.AreaRun is { } areaRun ? JudgeArea(sheet, gauge, areaRun) : null;
            JudgeMasses(sheet, gauge, readings, area, ratio);
            readings.Simple.Judge(sheet, "_simple");
            readings.Differential.Judge(sheet, "_differential");
            readings.Common.Judge(sheet, gauge.Range);
            sheet.Values.Add("mpePercent", gauge.Class);
            sheet.Values.Add("useAirDensityKgM3", readings.Common.UseAirDensityKgM3);
        }

        return sheet.EndVerification(heading, DualPistonGauge.MaxIntervalMonths(kind), "6.5");
    }

    /// <summary>6.3.8: K_i = m_differential/m_simple.</summary>
    private static decimal? JudgeRatio(Assessment sheet, DualPistonGauge gauge, LoadRun run)
    {
        var (item, loads) = (sheet["k"], Jjg159Tables.SimpleLoadsKg[gauge.Column]);
        var ratio = run.Judge(sheet, gauge, item, "k", 1);
        sheet.Warnings.AddRange(
            ratio is null
                ? []
                : run.UnusualLoads(item, balance => balance.GivenKg, loads)
                    .Concat(run.UnusualLoads(item, balance => balance.BalancingKg, loads.Select(load => load / 2)))
                    .Take(1)
        );
        return ratio;
    }

    /// <summary>6.3.10: A′_i = A·m′/m.</summary>
    private static decimal? JudgeArea(Assessment sheet, DualPistonGauge gauge, StandardRun against)
    {
        var item = sheet["area"];
        var area = against.Run.Judge(sheet, gauge, item, "areaCm2", against.StandardA0Cm2);
        var loads = Enumerable
            .Range(1, gauge.Points)
            .Select(steps => DualPistonGauge.StandardLoadKg(steps, against.StandardA0Cm2));
        sheet.Reject(gauge.StandardProblems(against.StandardAreaMpePercent));
        sheet.Reject(gauge.RangeProblems(against.StandardRange));
        sheet.Warnings.AddRange(
            against.StandardRange is null ? [HeadingRules.Particular("range", DualPistonGauge.StandardClause)] : []
        );

        // The first step is 0.05 MPa, so even a run that is only begun must pass.
        var greatestKg = against.Run.Balances.Select(balance => balance.GivenKg).DefaultIfEmpty().Max();
        var greatestMpa = PistonSlips.PressurePa(greatestKg, against.StandardA0Cm2) / 1e6m;
        sheet.RejectIf(
            greatestKg > 0 && greatestMpa is < 0.03m or > 1.2m,
            "implausible.run",
            item.MethodClause,
            greatestKg,
            against.StandardA0Cm2,
            Rounding.ToDouble(greatestMpa)
        );
        sheet.Warnings.AddRange(area is null ? [] : against.Run.UnusualLoads(item, balance => balance.GivenKg, loads));
        return area;
    }

    /// <summary>6.3.11: formula (7) with A′ for a pressure weight, and (8) with A′/K for a vacuum weight.</summary>
    private static void JudgeMasses(
        Assessment sheet,
        DualPistonGauge gauge,
        DualPistonReadings readings,
        decimal? area,
        decimal? ratio
    )
    {
        var common = readings.Common;
        var largest = WeightMasses.Compare(sheet, common.Weights, weight =>
            (weight.NominalPressurePa < 0 ? area / ratio : area, common.UseGravityMS2) is ({ } acting, { } gravity)
                ? WeightMasses.TargetKg(weight, acting, 0, gravity, common.UseAirDensityKgM3)
                : null
        );
        if (largest is { } error)
        {
            sheet.JudgeComputed("masses", error);
            if (area is not null)
            {
                WeightMasses.CheckReach(sheet, common.Weights, gauge.Range, area.Value);
            }
        }
        else if (common.Weights.Count > 0 && readings is { AreaRun: not null, RatioRun: not null })
        {
            sheet.Excuse("masses");
        }
    }
}
