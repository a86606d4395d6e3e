using Calibration.Metrology;
using Calibration.Metrology.Judging;
using Calibration.Metrology.Pistons;

namespace Calibration.Contracts.Procedures.Jjg159;

/// <summary>The masses added since the start: on the piston that sets the load, and on the differential piston that balances it.</summary>
internal sealed record LoadPair(Direction Stroke, decimal GivenKg, decimal BalancingKg);

/// <summary>A run of balances from a start point: the K run of 6.3.8, or the area run of 6.3.10.</summary>
internal sealed record LoadRun(IReadOnlyList<LoadPair> Balances, decimal? TrimMg)
{
    /// <summary>
    /// Formulas (1) to (3) with a factor of 1, and (4) to (6) with the standard's area: the mean of factor·m′/m, and its largest
    /// deviation in percent of it. Null while the run has not the prescribed balances.
    /// </summary>
    public decimal? Judge(Assessment sheet, DualPistonGauge gauge, Requirement item, string valueName, decimal factor)
    {
        var results = Balances.Select(balance => factor * balance.BalancingKg / balance.GivenKg).ToList();
        var (up, down) = (
            Balances.Count(balance => balance.Stroke == Direction.Up),
            Balances.Count(balance => balance.Stroke == Direction.Down)
        );
        decimal? mean = up == gauge.Points && down == gauge.Points ? results.Average() : null;
        var deviations = results.ConvertAll(result => 100 * (result - mean) / mean);
        var firstRow = sheet.Points.Count;
        var named = Balances
            .Select(
                (balance, i) =>
                    new BalanceValue(
                        firstRow + i,
                        BalanceValue.NameOf(i, balance.Stroke, balance.GivenKg, "kg"),
                        results[i]
                    )
            )
            .ToList();
        sheet.Points.AddRange(
            Balances.Select(
                (balance, i) =>
                    AssessedRow.Of(
                        balance.Stroke,
                        new() { { valueName, results[i] }, { "errorPercent", deviations[i] } },
                        deviations[i] is { } deviation && InclusiveLimit.IsExceeded(item.Limit!.Value, deviation)
                    )
            )
        );
        Outliers.Mark(sheet, named, item.Limit!.Value / 2, item.MethodClause);
        sheet.Reject(PistonSlips.Results(named, nominalAreaCm2: null, item.MethodClause));
        sheet.Reject(RecheckProblems(gauge, item));
        sheet.Values.Add(valueName, mean);
        if (mean is null)
        {
            sheet.Reject(
                new Remark("points.run", item.MethodClause, item, up, down, gauge.Points)
                {
                    Awaits = Math.Max(up, down) > gauge.Points ? null : item.Id,
                }
            );
            sheet.Excuse(item.Id);
        }
        else
        {
            sheet.JudgeComputed(item.Id, deviations.Max(deviation => Math.Abs(deviation!.Value)));
        }

        return mean;
    }

    /// <summary>Warns of a load that is over 5 % from the prescribed one. Each stroke's loads are compared in rising order.</summary>
    public IEnumerable<Remark> UnusualLoads(
        Requirement item,
        Func<LoadPair, decimal> load,
        IEnumerable<decimal> prescribedKg
    ) =>
        Balances
            .GroupBy(balance => balance.Stroke)
            .SelectMany(stroke => stroke.Select(load).Order().Zip(prescribedKg))
            .Where(pair => Math.Abs(pair.First - pair.Second) > 0.05m * pair.Second)
            .Order()
            .Take(1)
            .Select(pair => new Remark(
                "unusual_loads.run",
                item.MethodClause,
                item,
                pair.First,
                Rounding.ToDouble(pair.Second)
            ));

    /// <summary>Table 14. A start point that moved voids the run; the gauge has not failed.</summary>
    private IEnumerable<Remark> RecheckProblems(DualPistonGauge gauge, Requirement item) =>
        TrimMg switch
        {
            null => [new("recheck.absent", item.MethodClause, item) { Awaits = item.Id }],
            { } trim when Math.Abs(trim) > Jjg159Tables.RecheckMg[gauge.Column] =>
            [
                new("recheck.moved", item.MethodClause, item, trim, Jjg159Tables.RecheckMg[gauge.Column]),
            ],
            _ => [],
        };
}
