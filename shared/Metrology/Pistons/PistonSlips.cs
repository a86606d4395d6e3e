using Calibration.Metrology.Judging;

namespace Calibration.Metrology.Pistons;

/// <summary>Values in a piston gauge's record that cannot be true together. Of each sort the first is named.</summary>
internal static class PistonSlips
{
    private const decimal StandardGravityMS2 = 9.80665m;
    private const decimal MostFromRoomC = 5;
    private const decimal MostHeightM = 3;

    /// <summary>The pressure of a load, roughly: local gravity and buoyancy change it by less than 0.5 %.</summary>
    public static decimal PressurePa(decimal massKg, decimal areaCm2) => massKg * StandardGravityMS2 / (areaCm2 / 1e4m);

    /// <summary>Each balance must give the nominal area within 5 %. Where there is none, it must give the median of the balances.</summary>
    public static IEnumerable<Remark> Results(
        IReadOnlyList<BalanceValue> balances,
        decimal? nominalAreaCm2,
        string clause
    )
    {
        var expected = nominalAreaCm2
            ?? balances.Select(balance => balance.Value).Order().ElementAtOrDefault(balances.Count / 2);
        var key = nominalAreaCm2 is null ? "implausible.balance" : "implausible.area";
        return balances
            .Where(balance => balance.Value.IsFarFrom(expected))
            .Take(1)
            .Select(balance => new Remark(
                key,
                clause,
                balance.Name,
                Rounding.ToDouble(balance.Value),
                Rounding.ToDouble(expected)
            ));
    }

    /// <summary>A piston stands in the room. A room that spans over 10 °C is itself a slip, so its furthest reading then counts.</summary>
    /// <param name="pistonsC">Every temperature of a piston. Where the room's is not recorded, their median stands for it.</param>
    /// <param name="room">The room.</param>
    /// <param name="clause">The clause of the method.</param>
    public static IEnumerable<Remark> Temperatures(IEnumerable<decimal?> pistonsC, RoomConditions room, string clause)
    {
        var pistons = pistonsC.OfType<decimal>().Order().ToList();
        var around = room.TemperaturesC.DefaultIfEmpty(pistons.ElementAtOrDefault(pistons.Count / 2)).Order().ToList();
        var isSteady = around[^1] - around[0] <= 2 * MostFromRoomC;
        return pistons
            .Select(piston =>
                (
                    Piston: piston,
                    Room: isSteady
                        ? Math.Clamp(piston, around[0], around[^1])
                        : around.MaxBy(other => Math.Abs(other - piston))
                )
            )
            .Where(pair => Math.Abs(pair.Piston - pair.Room) > MostFromRoomC)
            .Take(1)
            .Select(pair => new Remark("implausible.temperature", clause, pair.Piston, pair.Room));
    }

    /// <summary>No balance is made over a tenth above the gauge's upper limit.</summary>
    public static IEnumerable<Remark> Pressures(IEnumerable<decimal> pressures, PressureRange range, string clause) =>
        pressures
            .Where(pressure => pressure > 1.1m * range.Upper)
            .Take(1)
            .Select(pressure => new Remark("implausible.above", clause, pressure, range.Upper, range.Unit));

    /// <summary>The two gauges stand on benches in one room.</summary>
    public static IEnumerable<Remark> Height(decimal? heightM, string clause) =>
        heightM is { } height && Math.Abs(height) > MostHeightM
            ? [new("implausible.height", clause, height, MostHeightM)]
            : [];

    /// <summary>An area that is not positive cannot be carried further, and makes the record not usable.</summary>
    public static decimal PositiveArea(decimal areaCm2)
    {
        if (areaCm2 <= 0)
        {
            throw new ArithmeticException("A balance gives no positive area.");
        }

        return areaCm2;
    }
}
