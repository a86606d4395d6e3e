using Calibration.Metrology.Judging;
using MathNet.Numerics.Distributions;

namespace Calibration.Metrology.Pistons;

/// <summary>
/// Finds balances that lie far from the fit of the others. The test is the externally studentised residual, two-sided at 1 % with
/// Bonferroni's correction for the number of balances. About a mean, that is Grubbs's test.
/// </summary>
internal static class Outliers
{
    private const double Level = 0.01;
    private const int LeastDegreesOfFreedom = 2;
    private const int MostNamed = 3;

    /// <summary>Marks each outlier's row and warns of it. The worst is set aside, and the rest are tested again.</summary>
    /// <param name="sheet">Where the rows are.</param>
    /// <param name="balances">Each balance's row and result, and its abscissa, which is the same for all if the fit is a mean.</param>
    /// <param name="floorPercent">A smaller deviation is never named, however little the others scatter.</param>
    /// <param name="clause">The clause of the method.</param>
    public static void Mark(Assessment sheet, IEnumerable<BalanceValue> balances, decimal floorPercent, string clause)
    {
        var rest = balances.ToList();
        for (var named = 0; named < MostNamed && Worst(rest) is var (outlier, deviation); named++)
        {
            if (Math.Abs(deviation) <= Rounding.ToDouble(floorPercent / 100))
            {
                return;
            }

            rest.Remove(outlier);
            sheet.Points[outlier.Row] = sheet.Points[outlier.Row] with { IsOutlier = true };
            sheet.Warnings.Add(new("outlier", clause, outlier.Name, Math.Round(1e6 * deviation, 1)));
        }
    }

    /// <summary>
    /// The balance with the largest studentised residual, and its relative deviation from the others' fit; null if it
    /// passes.
    /// </summary>
    private static (BalanceValue Balance, double Deviation)? Worst(List<BalanceValue> balances)
    {
        var n = balances.Count;
        var isLine = balances.Any(balance => balance.X != balances[0].X);
        var degreesOfFreedom = n - (isLine ? 3 : 2);
        if (degreesOfFreedom < LeastDegreesOfFreedom)
        {
            return null;
        }

        var meanX = balances.Average(balance => balance.X);
        var mean = balances.Average(balance => balance.Value);
        var x = balances.ConvertAll(balance => (double)(balance.X - meanX));
        var y = balances.ConvertAll(balance => (double)(balance.Value / mean - 1));
        var spread = isLine ? x.Sum(value => value * value) : double.PositiveInfinity;
        var slope = x.Zip(y).Sum(point => point.First * point.Second) / spread;

        // Where a balance alone fixes the slope, the others predict nothing of it.
        var worst = Enumerable.Range(0, n).Where(i => Freedom(i) > 1e-9).MaxBy(Share);
        var othersVariance =
            Math.Max(0, y.Select((_, i) => Residual(i) * Residual(i)).Sum() - Share(worst)) / degreesOfFreedom;
        var t = Math.Sqrt(Share(worst) / Math.Max(othersVariance, 1e-40));
        var chance = 2 * n * StudentT.CDF(0, 1, degreesOfFreedom, -t);
        return chance < Level ? (balances[worst], Residual(worst) / Freedom(worst)) : null;

        double Residual(int i) => y[i] - slope * x[i];

        // One less the balance's leverage.
        double Freedom(int i) => 1 - 1.0 / n - x[i] * x[i] / spread;

        // What the sum of squares loses when the balance is left out.
        double Share(int i) => Residual(i) * Residual(i) / Freedom(i);
    }
}
