using Calibration.Metrology;
using Calibration.Metrology.Pistons;
using Calibration.Metrology.Uncertainty;
using static Calibration.Metrology.Pistons.Influences;

namespace Calibration.Contracts.Procedures.Jjg59;

/// <summary>The relative uncertainty of A0, taken at the lowest balance, where friction and the head weigh most.</summary>
internal static class AreaBudget
{
    public static GumResult Of(LiquidPistonGauge gauge, CrossFloatRun run, AreaFit fit, Influences inputs)
    {
        var lowest = run.Balances.OrderBy(balance => (balance.Pressure, balance.Stroke)).First();
        var pressurePa = gauge.Range.ToPa(lowest.Pressure - (run.Start?.Pressure ?? 0));
        var head = run is { HeightHalfWidthM: { } halfWidth, GravityMS2: { } gravity }
            ? Height(halfWidth, lowest.FluidDensityKgM3!.Value, gravity, pressurePa)
            : 1;

        var area =
            TypeA(fit.TypeACm2 / Rounding.ToDouble(fit.A0Cm2), fit.DegreesOfFreedom)
            * (1 + Deviation("standardAreaRelative", inputs.StandardAreaRelative))
            * (1 + Deviation("massRelative", inputs.MassRelative))
            / (1 + Deviation("standardMassRelative", inputs.StandardMassRelative))
            * inputs.Expansion("standardTemperatureC", run.StandardExpansionPerC)
            / inputs.Expansion("temperatureC", run.ExpansionPerC)
            * inputs.Tilt()
            * inputs.Friction(run.GravityMS2, fit.A0Cm2, pressurePa)
            / head;
        return area.Propagate();
    }
}
