using Calibration.Metrology;
using Calibration.Metrology.Judging;
using Calibration.Metrology.Pistons;

namespace Calibration.Contracts.Procedures.Jjg59;

/// <summary>Values of a cross-float that cannot be true together.</summary>
internal static class CrossFloatSlips
{
    public static List<Remark> Find(
        LiquidPistonGauge gauge,
        CrossFloatRun run,
        IReadOnlyList<BalanceValue> areas,
        RoomConditions room
    )
    {
        var clause = run.Formula.Clause;
        var temperatures = run.Balances.SelectMany(balance =>
            new[] { balance.Standard.TemperatureC, balance.Test.TemperatureC }
        );
        var notLiquid = run
            .Balances.Where(balance => run.Formula.IsDirect && balance.FluidDensityKgM3 is < 600 or > 2000)
            .Select(balance => new Remark("implausible.fluid", clause, balance.FluidDensityKgM3!));
        return
        [
            .. PistonSlips.Results(areas, gauge.NominalAreaCm2, clause),
            .. Loads(gauge, run).Take(1),
            .. PistonSlips.Temperatures([.. temperatures, run.Start?.StandardC, run.Start?.TestC], room, clause),
            .. PistonSlips.Pressures(run.Balances.Select(balance => balance.Pressure), gauge.Range, clause),
            .. PistonSlips.Height(run.HeightM, clause),
            .. notLiquid.Take(1),
        ];
    }

    /// <summary>A load over its piston's area is its pressure: Δp at a point of an initial balance, and otherwise the whole.</summary>
    private static IEnumerable<Remark> Loads(LiquidPistonGauge gauge, CrossFloatRun run)
    {
        var (range, clause) = (gauge.Range, run.Formula.Clause);
        var start = run.Start?.Pressure ?? 0;
        var key = run.Formula.IsDirect ? "implausible.load.whole" : "implausible.load.added";
        List<(string Key, decimal? MassKg, decimal? AreaCm2, decimal Pressure)> loads =
        [
            .. run
                .Balances.Where(balance => balance.Pressure > start)
                .Select(balance => (key, balance.Standard.MassKg, run.StandardA0Cm2, balance.Pressure - start)),
            ("implausible.load.start", run.Start?.StandardKg, run.StandardA0Cm2, start),
            ("implausible.load.start", run.Start?.TestKg, gauge.NominalAreaCm2, start),
        ];
        return from load in loads
            where load is { MassKg: not null, AreaCm2: not null }
            let made = range.FromPa(PistonSlips.PressurePa(load.MassKg!.Value, load.AreaCm2!.Value))
            where made.IsFarFrom(load.Pressure)
            select new Remark(
                load.Key,
                clause,
                load.MassKg!,
                load.AreaCm2!,
                Rounding.ToDouble(made),
                load.Pressure,
                range.Unit
            );
    }
}
