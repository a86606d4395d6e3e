using Calibration.Metrology;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Jjg59;

/// <summary>The item <c>area</c>: 7.3.8 and annex B.</summary>
internal static class EffectiveArea
{
    /// <summary>Reports each balance at once, and judges the area when the points are as prescribed. Null if they are not.</summary>
    public static AreaFit? Judge(Assessment sheet, LiquidPistonGauge gauge, CrossFloatRun run)
    {
        var (range, clause) = (gauge.Range, run.Formula.Clause);
        var verifiedUpper = Jjg59Requirements.VerifiedUpper(gauge, run.Standard.UpperMpa);
        sheet.Formula = run.Formula.Number;
        sheet.Warnings.AddRange(run.Formula.Fallback is { } fallback ? [fallback] : []);
        sheet.Reject(run.Standard.Problems(gauge));
        if (
            run.Start?.Pressure is { } start
            && Jjg59Requirements.StartPressure(gauge, verifiedUpper) is var prescribed
            && start != prescribed
        )
        {
            sheet.Reject(new Remark("start_pressure", clause, start, prescribed, range.Unit));
        }

        var areas = new List<(decimal XMpa, decimal AreaCm2)>();
        foreach (var balance in run.Balances)
        {
            var x = BalanceArea.XMpa(gauge, run, balance);
            decimal? area = balance.Pressure <= run.Start?.Pressure ? null : BalanceArea.Of(gauge, run, balance);
            areas.AddRange(area is null ? [] : [(x, area.Value)]);
            sheet.Points.Add(
                AssessedRow.Of(
                    balance.Stroke,
                    new()
                    {
                        { "pressure", balance.Pressure },
                        { "xMpa", x },
                        { "areaCm2", area },
                    }
                )
            );
        }

        var fit = AreaFit.Of(gauge, areas);
        var problems = PointProblems(run, range.Unit).ToList();
        if (fit is not null && (fit.A0Cm2 <= 0 || fit.AreaCm2(range.UpperMpa) <= 0))
        {
            problems.Add(new("points.no_area", clause));
        }
        else if (fit is not null)
        {
            Report(sheet, gauge, fit);
        }

        if (fit is null || problems.Count > 0)
        {
            sheet.Reject(problems);
            sheet.Excuse("area");
            return null;
        }

        sheet.JudgeComputed("area", 100 * Rounding.ToDecimal(fit.DeviationCm2) / fit.A0Cm2);
        sheet.Warnings.AddRange(Warnings(gauge, run, verifiedUpper));
        if (run.Influences is { } inputs)
        {
            sheet.Budget = AreaBudget.Of(gauge, run, fit, inputs);
            inputs.Report(sheet.Values, sheet.Budget, fit.TypeACm2 / Rounding.ToDouble(fit.A0Cm2));
        }

        return fit;
    }

    private static void Report(Assessment sheet, LiquidPistonGauge gauge, AreaFit fit)
    {
        sheet.Values.Add("a0Cm2", fit.A0Cm2);
        sheet.Values.Add("apMaxCm2", fit.AreaCm2(gauge.Range.UpperMpa));
        sheet.Values.Add("lambdaPerMpa", fit.LambdaPerMpa);
        sheet.Values.Add("sLambdaPerMpa", fit.LambdaDeviationPerMpa);
        sheet.Values.Add("correlation", fit.Line?.Correlation);
    }

    private static IEnumerable<Remark> PointProblems(CrossFloatRun run, PressureUnit unit)
    {
        var clause = run.Formula.Clause;
        var pressures = run.Balances.Select(balance => balance.Pressure).Distinct().Order().ToList();
        if (pressures.Count < Jjg59Requirements.LeastPoints)
        {
            yield return new("points.few", clause, pressures.Count, Jjg59Requirements.LeastPoints) { Awaits = "area" };
        }

        if (pressures is [var lowest, ..] && run.Start?.Pressure is { } start && lowest <= start)
        {
            yield return new("points.start", clause, lowest, start, unit);
        }

        foreach (
            var problem in Strokes.Problems(
                run.Balances.Select(balance => (1, balance.Stroke, balance.Pressure)),
                unit,
                clause,
                "area"
            )
        )
        {
            yield return problem;
        }
    }

    private static List<Remark> Warnings(LiquidPistonGauge gauge, CrossFloatRun run, decimal verifiedUpper)
    {
        var (range, clause) = (gauge.Range, run.Formula.Clause);
        var pressures = run.Balances.Select(balance => balance.Pressure).Order().ToList();
        List<Remark> warnings =
        [
            .. Strokes.Unevenness(pressures, run.Start?.Pressure ?? range.Lower, verifiedUpper, range.Unit, clause),
        ];
        if (pressures[^1] < range.Upper)
        {
            warnings.Add(new("extrapolated", clause, range.Upper, pressures[^1], range.Unit));
        }

        if (run.Formula.IsDirect && (pressures[0] < 0.1m * range.Upper || pressures[0] > 0.2m * range.Upper))
        {
            warnings.Add(new("unusual_loads.first", clause, pressures[0], range.Unit));
        }

        return warnings;
    }
}
