using Calibration.Metrology;
using Calibration.Metrology.Judging;
using Calibration.Metrology.Pistons;

namespace Calibration.Contracts.Procedures.Jjg59;

/// <summary>The item <c>area</c>: 7.3.8 and annex B.</summary>
internal static class EffectiveArea
{
    /// <summary>Reports each balance at once, and judges the area when the points are as prescribed. Null if they are not.</summary>
    public static AreaFit? Judge(Assessment sheet, LiquidPistonGauge gauge, CrossFloatRun run, RoomConditions room)
    {
        var clause = run.Formula.Clause;
        var verifiedUpper = Jjg59Requirements.VerifiedUpper(gauge, run.Standard.UpperMpa);
        sheet.Formula = run.Formula.Number;
        sheet.Warnings.AddRange(run.Formula.Fallback is { } fallback ? [fallback] : []);
        CheckStandardAndStart(sheet, gauge, run, verifiedUpper);

        var areas = ReportBalances(sheet, gauge, run);
        var slips = CrossFloatSlips.Find(gauge, run, areas, room);
        var fitted = gauge.Distorts ? areas : areas.Select(area => area with { X = 0 });
        Outliers.Mark(sheet, fitted, sheet["area"].Limit!.Value / 2, clause);
        sheet.Reject(slips);

        var fit = AreaFit.Of(gauge, areas.ConvertAll(area => (area.X, area.Value)));
        var problems = PointProblems(run, verifiedUpper, gauge.Range.Unit).ToList();
        sheet.Reject(problems);
        sheet.Excuse("area");
        if (fit is null)
        {
            return null;
        }

        if (fit.A0Cm2 <= 0 || fit.AreaCm2(gauge.Range.UpperMpa) <= 0)
        {
            sheet.RejectIf(slips.Count == 0, "points.no_area", clause);
            return null;
        }

        Report(sheet, gauge, fit);
        if (problems.Count > 0)
        {
            return null;
        }

        sheet.JudgeComputed("area", 100 * Rounding.ToDecimal(fit.DeviationCm2) / fit.A0Cm2);
        sheet.Warnings.AddRange(Warnings(gauge, run, verifiedUpper));
        ReportBudget(sheet, gauge, run, fit);
        return fit;
    }

    private static void CheckStandardAndStart(
        Assessment sheet,
        LiquidPistonGauge gauge,
        CrossFloatRun run,
        decimal verifiedUpper
    )
    {
        var range = gauge.Range;
        sheet.Reject(run.Standard.Problems(gauge));
        sheet.Reject(
            run.Standard.RangeProblems(
                range,
                run.Balances.Select(balance => balance.Pressure).Append(run.Start?.Pressure ?? 0)
            )
        );
        if (run.Start is { } start && !Jjg59Requirements.IsStartPressure(gauge, verifiedUpper, start.Pressure))
        {
            sheet.Reject(
                new Remark(
                    "start_pressure",
                    run.Formula.Clause,
                    start.Pressure,
                    Jjg59Requirements.StartPressure(gauge, verifiedUpper),
                    range.Unit
                )
            );
        }
    }

    /// <summary>Adds a row for each balance. One that is not above the start point gives no area.</summary>
    private static List<BalanceValue> ReportBalances(Assessment sheet, LiquidPistonGauge gauge, CrossFloatRun run)
    {
        var areas = new List<BalanceValue>();
        foreach (var (index, balance) in run.Balances.Index())
        {
            var x = BalanceArea.XMpa(gauge, run, balance);
            decimal? area = balance.Pressure <= run.Start?.Pressure ? null : BalanceArea.Of(gauge, run, balance);
            NamedValues values = new()
            {
                { "pressure", balance.Pressure },
                { "xMpa", x },
                { "areaCm2", area },
            };
            sheet.Points.Add(AssessedRow.Of(balance.Stroke, values));
            if (area is not null)
            {
                areas.Add(
                    new(
                        index,
                        BalanceValue.NameOf(index, balance.Stroke, balance.Pressure, gauge.Range.Unit.Symbol),
                        area.Value,
                        x
                    )
                );
            }
        }

        return areas;
    }

    /// <summary>No uncertainty is given without the standard's own term.</summary>
    private static void ReportBudget(Assessment sheet, LiquidPistonGauge gauge, CrossFloatRun run, AreaFit fit)
    {
        if (run.Influences is not { } inputs)
        {
            return;
        }

        if (inputs.StandardAreaRelative is null or 0)
        {
            sheet.Reject(
                new Remark("budget", run.Formula.Clause, "uncertainty.standardAreaRelative") { Awaits = "area" }
            );
            return;
        }

        sheet.Budget = AreaBudget.Of(gauge, run, fit, inputs);
        inputs.Report(sheet.Values, sheet.Budget, fit.TypeACm2 / Rounding.ToDouble(fit.A0Cm2));
        sheet.Warnings.AddRange(inputs.Unused(sheet.Budget, run.Formula.Clause));
    }

    private static void Report(Assessment sheet, LiquidPistonGauge gauge, AreaFit fit)
    {
        sheet.Values.Add("a0Cm2", fit.A0Cm2);
        sheet.Values.Add("apMaxCm2", fit.AreaCm2(gauge.Range.UpperMpa));
        sheet.Values.Add("lambdaPerMpa", fit.LambdaPerMpa);
        sheet.Values.Add("sLambdaPerMpa", fit.LambdaDeviationPerMpa);
        sheet.Values.Add("correlation", fit.Line?.Correlation);
    }

    private static IEnumerable<Remark> PointProblems(CrossFloatRun run, decimal verifiedUpper, PressureUnit unit)
    {
        var clause = run.Formula.Clause;
        var pressures = run.Balances.Select(balance => balance.Pressure).Distinct().Order().ToList();
        if (pressures.Count < Jjg59Requirements.LeastPoints)
        {
            yield return new("points.few", clause, pressures.Count, Jjg59Requirements.LeastPoints) { Awaits = "area" };
        }

        if (pressures is [.., var highest] && highest < verifiedUpper / 2)
        {
            yield return new("points.low", clause, highest, verifiedUpper, unit) { Awaits = "area" };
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
