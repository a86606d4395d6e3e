using Calibration.Metrology.Pistons;

namespace Calibration.Contracts.Procedures.Jjg59;

/// <summary>The area that one balance gives, in cm². A subscript s marks the standard, b = 1 − ρa/ρ, and θ = 1 + α·(t − 20).</summary>
internal static class BalanceArea
{
    /// <summary>The regression's abscissa: p_i + p0 in an initial balance (formula 8), p_i in a direct one (B.7).</summary>
    public static decimal XMpa(LiquidPistonGauge gauge, CrossFloatRun run, Equilibrium balance) =>
        gauge.Range.ToMpa(balance.Pressure + (run.Start?.Pressure ?? 0));

    /// <summary>(6), (7) and (B.6) are (2), (3) and (B.1) times 1 + λ_s·x.</summary>
    public static decimal Of(LiquidPistonGauge gauge, CrossFloatRun run, Equilibrium balance)
    {
        var ratio = (run.Formula.IsDirect, run.Formula.Simplification) switch
        {
            (false, Simplification.None) => Formula2(run, balance),
            (false, _) => Formula3(balance),
            (true, Simplification.None) => FormulaB1(gauge, run, balance),
            (true, Simplification.NoBuoyancy) => FormulaB2(run, balance),
            (true, _) => FormulaB3(run, balance),
        };
        var area =
            run.StandardA0Cm2
            * ratio
            * (gauge.Distorts ? 1 + run.StandardLambdaPerMpa!.Value * XMpa(gauge, run, balance) : 1);
        return PistonSlips.PositiveArea(area);
    }

    /// <summary>(2): m·b·θ_s/(m_s·b_s·θ) · {1 + p0/Δp·[α_s·(t_s − t_s0) − α·(t − t_0)]}.</summary>
    private static decimal Formula2(CrossFloatRun run, Equilibrium balance)
    {
        var start = run.Start!;
        var warming =
            run.StandardExpansionPerC * (balance.Standard.TemperatureC - start.StandardC)
            - run.ExpansionPerC * (balance.Test.TemperatureC - start.TestC);
        return balance.Test.InAirKg(run.AirDensityKgM3)
            / balance.Standard.InAirKg(run.AirDensityKgM3)
            * Expansions(run, balance)
            * (1 + start.Pressure / (balance.Pressure - start.Pressure) * warming!.Value);
    }

    /// <summary>(3): m/m_s.</summary>
    private static decimal Formula3(Equilibrium balance) => balance.Test.MassKg / balance.Standard.MassKg;

    /// <summary>(B.1): (Σm·b + γC/g)·θ_s / [(Σm_s·b_s + (ρ_F − ρa)·A_s0·H + γC_s/g)·θ].</summary>
    private static decimal FormulaB1(LiquidPistonGauge gauge, CrossFloatRun run, Equilibrium balance)
    {
        var (tension, gravity) = (run.SurfaceTensionNPerM!.Value, run.GravityMS2!.Value);
        var test =
            balance.Test.InAirKg(run.AirDensityKgM3)
            + PistonLoading.MeniscusKg(tension, gauge.NominalAreaCm2!.Value, gravity);
        var standard =
            balance.Standard.InAirKg(run.AirDensityKgM3)
            + HeadKg(run, balance)
            + PistonLoading.MeniscusKg(tension, run.StandardA0Cm2, gravity);
        return test / standard * Expansions(run, balance);
    }

    /// <summary>(B.2): (B.3) times θ_s/θ.</summary>
    private static decimal FormulaB2(CrossFloatRun run, Equilibrium balance) =>
        FormulaB3(run, balance) * Expansions(run, balance);

    /// <summary>(B.3): Σm / (Σm_s + (ρ_F − ρa)·A_s0·H).</summary>
    private static decimal FormulaB3(CrossFloatRun run, Equilibrium balance) =>
        balance.Test.MassKg / (balance.Standard.MassKg + HeadKg(run, balance));

    /// <summary>θ_s/θ.</summary>
    private static decimal Expansions(CrossFloatRun run, Equilibrium balance) =>
        balance.Standard.Expansion(run.StandardExpansionPerC!.Value) / balance.Test.Expansion(run.ExpansionPerC!.Value);

    /// <summary>Ruling: the printed A is the standard's. Only that satisfies the force balance when the two areas differ.</summary>
    private static decimal HeadKg(CrossFloatRun run, Equilibrium balance) =>
        (balance.FluidDensityKgM3!.Value - run.AirDensityKgM3) * (run.StandardA0Cm2 / 1e4m) * run.HeightM!.Value;
}
