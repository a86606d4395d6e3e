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

    private const string BudgetClause = "4.1.2";
    private const int LeastBalances = 2;

    /// <summary>5 ppm. The method sets no limit on the scatter, and a smaller deviation is within any standard's uncertainty.</summary>
    private const decimal OutlierFloorPercent = 0.0005m;

    public static Assessment Assess(WorkHeading heading, FullPressureReadings readings)
    {
        var sheet = new Assessment([], Clause);
        var unit = readings.Range.Unit;
        var results = new List<BalanceValue>();
        foreach (var (index, balance) in readings.Balances.Index())
        {
            var area = AreaCm2(readings, balance);
            var correction = readings.Standard?.CorrectionAt(balance.Pressure);
            sheet.Points.Add(
                AssessedRow.Of(
                    balance.Stroke,
                    new()
                    {
                        { "pressure", balance.Pressure },
                        { "areaCm2", area },
                        { "standardCorrection", correction },
                    }
                )
            );
            results.Add(new(index, BalanceValue.NameOf(index, balance.Stroke, balance.Pressure, unit.Symbol), area));
        }

        var pressures = readings.Balances.Select(balance => balance.Pressure).ToList();
        sheet.Reject(heading.ExpiredStandards(Clause));
        sheet.Reject(readings.Standard?.RangeProblems(pressures, unit, Clause) ?? []);
        sheet.Reject(PistonSlips.Results(results, readings.NominalAreaCm2, Clause));
        sheet.Reject(
            PistonSlips.Temperatures(
                readings.Balances.Select(balance => balance.Load.TemperatureC),
                heading.Room,
                Clause
            )
        );
        sheet.Reject(PistonSlips.Pressures(pressures, readings.Range, Clause));
        sheet.Reject(PistonSlips.Height(readings.HeightM, Clause));
        Outliers.Mark(sheet, results, OutlierFloorPercent, Clause);
        if (results.Count < LeastBalances)
        {
            sheet.Reject(new Remark("points.balances", Clause, results.Count, LeastBalances) { Awaits = "area" });
            return sheet.EndCalibration(heading);
        }

        Report(sheet, readings, results.ConvertAll(result => result.Value));
        Warn(sheet, readings);
        return sheet.EndCalibration(heading);
    }

    /// <summary>Half, three quarters and all of the upper limit: the higher the pressure, the less friction and the head weigh.</summary>
    public static IReadOnlyList<decimal> Pressures(PressureRange range) =>
        Strokes.Even(Math.Max(range.Lower, range.Upper / 2), range.Upper, 3);

    /// <summary>The mean, and its uncertainty. None is given without a standard and that standard's own term.</summary>
    private static void Report(Assessment sheet, FullPressureReadings readings, List<decimal> areas)
    {
        var area = areas.Average();
        var typeA = Scatter.StandardDeviation(areas) / (ToDouble(area) * Math.Sqrt(areas.Count));
        sheet.Values.Add("a0Cm2", area);
        if (readings.Standard is null)
        {
            sheet.Reject(new Remark("budget.standard", BudgetClause) { Awaits = "standard" });
        }
        else if (readings.Standard.Certificate is null && readings.Influences.StandardPressureRelative is null or 0)
        {
            sheet.Reject(
                new Remark("budget", BudgetClause, "uncertainty.standardPressureRelative") { Awaits = "area" }
            );
        }
        else
        {
            sheet.Budget = readings
                .Balances.Select(balance => Budget(readings, balance, area, typeA))
                .MaxBy(budget => budget.StandardUncertainty)!;
            readings.Influences.Report(sheet.Values, sheet.Budget, typeA);
            sheet.Warnings.AddRange(readings.Influences.Unused(sheet.Budget, BudgetClause));
        }

        sheet.Values.Add("gravityMS2", readings.GravityMS2);
        sheet.Values.Add("airDensityKgM3", readings.AirDensityKgM3);
    }

    private static void Warn(Assessment sheet, FullPressureReadings readings)
    {
        if (!readings.GravityIsMeasured && readings.Influences.GravityRelative is null or 0)
        {
            sheet.Warnings.Add(new("gravity_not_measured", BudgetClause) { Printed = true });
        }

        var hasDensities = readings.Balances.Any(balance => balance.FluidDensityKgM3 is not null);
        sheet.WarnIf(hasDensities && readings.HeightM is null, "not_used", Clause, "fluidDensityKgM3");
        sheet.Warnings.AddRange(
            readings
                .Balances.Where(_ => readings.HeightM is not (null or 0))
                .GroupBy(readings.FluidDensityKgM3, balance => balance.Pressure)
                .SelectMany(served => Plausibility.OneGasDensity(served.Key, [.. served], Clause))
        );
    }

    /// <summary>A_T0 = [M·g·(1 − ρa/ρ_M) + γC] / {(p_s + ρ_l·g·h)·[1 + α·(t − 20)]·(1 + λ·p_s)}.</summary>
    private static decimal AreaCm2(FullPressureReadings readings, KnownPressure balance)
    {
        var gravity = readings.GravityMS2;
        var meniscusKg = PistonLoading.MeniscusKg(readings.SurfaceTensionNPerM, readings.NominalAreaCm2 ?? 0, gravity);
        var forceN = (balance.Load.InAirKg(readings.AirDensityKgM3) + meniscusKg) * gravity;
        var pressurePa = readings.PressurePa(balance);
        var headPa = readings.FluidDensityKgM3(balance) * gravity * (readings.HeightM ?? 0);
        var expansion = balance.Load.Expansion(readings.ExpansionPerC);
        var distortion = 1 + readings.LambdaPerMpa * (pressurePa / 1e6m);
        return PistonSlips.PositiveArea(1e4m * forceN / ((pressurePa + headPa) * expansion * distortion));
    }

    /// <summary>4.1.2: the relative budget at one balance.</summary>
    private static GumResult Budget(FullPressureReadings readings, KnownPressure balance, decimal areaCm2, double typeA)
    {
        var (inputs, pressurePa) = (readings.Influences, readings.PressurePa(balance));
        var area =
            TypeA(typeA, readings.Balances.Count - 1)
            * (1 + Deviation("massRelative", inputs.MassRelative))
            * (1 + Deviation("gravityRelative", inputs.GravityRelative))
            * (1 - Deviation("airDensityKgM3", inputs.AirDensityKgM3) / ToDouble(balance.Load.DensityKgM3))
            * inputs.Tilt()
            * inputs.Friction(readings.GravityMS2, areaCm2, pressurePa)
            / (1 + Deviation("standardPressureRelative", StandardRelative(readings, balance)))
            / Height(readings.HeightHalfWidthM, readings.FluidDensityKgM3(balance), readings.GravityMS2, pressurePa)
            / inputs.Expansion("temperatureC", readings.ExpansionPerC)
            / (1 + Deviation("lambdaPerMpa", inputs.LambdaPerMpa) * ToDouble(pressurePa / 1e6m));
        return area.Propagate();
    }

    /// <summary>Ruling: the larger of the record's own figure and the certificate's U/k, since the former may add drift.</summary>
    private static decimal? StandardRelative(FullPressureReadings readings, KnownPressure balance)
    {
        var point = readings.Standard?.Certificate?.UncertaintyAt(balance.Pressure);
        var certified = point?.ExpandedUncertainty / point?.CoverageFactor / balance.Pressure;
        return new[] { certified, readings.Influences.StandardPressureRelative }.Max();
    }
}
