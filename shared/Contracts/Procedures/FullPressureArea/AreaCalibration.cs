using Calibration.Metrology.Judging;
using Calibration.Metrology.Pistons;
using Calibration.Metrology.Uncertainty;
using static Calibration.Metrology.Pistons.Influences;
using static Calibration.Metrology.Rounding;

namespace Calibration.Contracts.Procedures.FullPressureArea;

/// <summary>A piston's area by the full-pressure method. Clauses are the sections of the paper 活塞压力计测量不确定度评定.</summary>
internal static class AreaCalibration
{
    public const string Clause = "4.1";

    private const int LeastBalances = 2;

    public static Assessment Assess(WorkHeading heading, FullPressureReadings readings)
    {
        var sheet = new Assessment([], Clause);
        var areas = readings.Balances.Select(balance => AreaCm2(readings, balance)).ToList();
        sheet.Points.AddRange(
            readings.Balances.Select(
                (balance, i) =>
                    AssessedRow.Of(balance.Stroke, new() { { "pressure", balance.Pressure }, { "areaCm2", areas[i] } })
            )
        );
        sheet.Reject(heading.ExpiredStandards(Clause));
        if (readings.StandardRange is { } own)
        {
            var reach = new ReferenceStandard(own.Lower, own.Upper, 0, 0, 0).Scaled(readings.Range.FromPa(own.ToPa(1)));
            sheet.Warnings.AddRange(
                reach.RangeProblems(readings.Balances.Select(balance => balance.Pressure), readings.Range.Unit, Clause)
            );
        }

        if (areas.Count < LeastBalances)
        {
            sheet.Reject(new Remark("points.balances", Clause, areas.Count, LeastBalances) { Awaits = "area" });
            return sheet.EndCalibration(heading);
        }

        var area = areas.Average();
        var typeA = Scatter.StandardDeviation(areas) / (ToDouble(area) * Math.Sqrt(areas.Count));
        sheet.Budget = readings
            .Balances.Select(balance => Budget(readings, balance, area, typeA))
            .MaxBy(budget => budget.StandardUncertainty)!;
        sheet.Values.Add("a0Cm2", area);
        readings.Influences.Report(sheet.Values, sheet.Budget, typeA);
        sheet.Values.Add("gravityMS2", readings.GravityMS2);
        sheet.Values.Add("airDensityKgM3", readings.AirDensityKgM3);
        sheet.Warnings.AddRange(
            readings.Influences.StandardPressureRelative is null ? [new("budget_without_standard", "4.1.2")] : []
        );
        return sheet.EndCalibration(heading);
    }

    /// <summary>Half, three quarters and all of the upper limit: the higher the pressure, the less friction and the head weigh.</summary>
    public static IReadOnlyList<decimal> Pressures(PressureRange range) =>
        Strokes.Even(Math.Max(range.Lower, range.Upper / 2), range.Upper, 3);

    /// <summary>A_T0 = [M·g·(1 − ρa/ρ_M) + γC] / {(p_s + ρ_l·g·h)·[1 + α·(t − 20)]·(1 + λ·p_s)}.</summary>
    private static decimal AreaCm2(FullPressureReadings readings, KnownPressure balance)
    {
        var (range, gravity) = (readings.Range, readings.GravityMS2);
        var meniscusKg = readings.Meniscus is var (tension, nominalArea)
            ? PistonLoading.MeniscusKg(tension, nominalArea, gravity)
            : 0;
        var forceN = (balance.Load.InAirKg(readings.AirDensityKgM3) + meniscusKg) * gravity;
        var pressurePa =
            range.ToPa(balance.Pressure) + (readings.Head is { } head ? head.DensityKgM3 * gravity * head.HeightM : 0);
        var area =
            1e4m
            * forceN
            / (
                pressurePa
                * balance.Load.Expansion(readings.ExpansionPerC)
                * (1 + readings.LambdaPerMpa * range.ToMpa(balance.Pressure))
            );
        return area > 0 ? area : throw new ArithmeticException("A balance gives no positive area.");
    }

    /// <summary>4.1.2: the relative budget at one balance.</summary>
    private static GumResult Budget(FullPressureReadings readings, KnownPressure balance, decimal areaCm2, double typeA)
    {
        var (inputs, pressurePa) = (readings.Influences, readings.Range.ToPa(balance.Pressure));
        var area =
            TypeA(typeA, readings.Balances.Count - 1)
            * (1 + Deviation("massRelative", inputs.MassRelative))
            * (1 + Deviation("gravityRelative", inputs.GravityRelative))
            * (1 - Deviation("airDensityKgM3", inputs.AirDensityKgM3) / ToDouble(balance.Load.DensityKgM3))
            * inputs.Tilt()
            * inputs.Friction(readings.GravityMS2, areaCm2, pressurePa)
            / (1 + Deviation("standardPressureRelative", inputs.StandardPressureRelative))
            / (
                readings.Head is { } head
                    ? Height(head.HeightHalfWidthM, head.DensityKgM3, readings.GravityMS2, pressurePa)
                    : 1
            )
            / inputs.Expansion("temperatureC", readings.ExpansionPerC)
            / (1 + Deviation("lambdaPerMpa", inputs.LambdaPerMpa) * ToDouble(pressurePa / 1e6m));
        return area.Propagate();
    }
}
