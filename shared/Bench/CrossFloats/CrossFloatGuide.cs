using Calibration.Bench.Runs;
using Calibration.Contracts.Benches;
using Calibration.Contracts.V1;
using Calibration.Metrology;

namespace Calibration.Bench.CrossFloats;

/// <summary>
/// Guides a cross-float. Each balance's result is shown at once, so that an outlier is measured again while the gauge
/// is on the bench.
/// </summary>
internal sealed class CrossFloatGuide(Job job, IBalancing balancing)
{
    private readonly HashSet<PointName> kept = [];

    public static void Run(Job job, BenchMethod method)
    {
        var (plan, scale) = (job.Plan(ClearBalances), new Scale(job));
        IBalancing[] runs =
            method == BenchMethod.CrossFloat
                ? [new PistonBalancing(job, plan, scale)]
                : [DualBalancing.OfRatio(job, plan, scale), DualBalancing.OfArea(job, plan, scale)];
        job.RequireMeasured(point => runs.Any(run => run.Done.Contains(point)));
        job.Begin();
        if (job.Rig.File.Balance is not null)
        {
            scale.WeighOwnWeights();
            job.Dialogue.Tell("float.may_weigh");
        }

        foreach (var run in runs)
        {
            new CrossFloatGuide(job, run).Guide();
        }
    }

    public static void ClearBalances(Record record)
    {
        record.PistonGauge?.CrossFloat?.Points.Clear();
        record.DualPiston?.KRun = null;
        record.DualPiston?.AreaRun = null;
    }

    private void Guide()
    {
        balancing.Start();
        foreach (var point in job.Options.Again.Intersect(balancing.Done).ToList())
        {
            Take(point, job.Options.Reason);
        }

        while (balancing.Points.Except(balancing.Done).FirstOrDefault() is { } next)
        {
            Take(next, "");
            OfferOutliers();
        }

        while (job.Dialogue.Line(Dialogue.Question("ask.again", balancing.Points[0])) is { Length: > 0 } line)
        {
            if (PointName.Parse(line) is not { } point || !balancing.Done.Contains(point))
            {
                job.Dialogue.Tell("run.no_such_point", line);
            }
            else if (job.Dialogue.Line(Dialogue.Question("ask.reason", point)) is { Length: > 0 } reason)
            {
                Take(point, reason);
            }
        }

        balancing.Recheck();
    }

    private void Take(PointName point, string reason)
    {
        var (number, sources) = (balancing.Points.ToList().IndexOf(point), new List<ReadingSource>());
        job.Dialogue.Tell(
            point.Stroke == Stroke.Up ? "float.next_up" : "float.next_down",
            number + 1,
            balancing.Points.Count,
            point.Value,
            balancing.Unit
        );
        job.Store(balancing.Measure(point, sources), sources, reason);

        var results = balancing.Results();
        if (results.LastOrDefault(result => result.Point == balancing.Points[number]) is { } own)
        {
            var value = BenchTexts.Get(balancing.ResultText, Rounding.ToSignificant(Rounding.ToDecimal(own.Value), 8));
            var compared = BalanceDeviations.Of(results).TryGetValue(own, out var deviation);
            job.Dialogue.Tell(
                compared ? "float.result_among" : "float.result",
                own.Point,
                value,
                Millionths(deviation)
            );
        }
    }

    /// <summary>Nothing is struck out unasked, and a point that the operator keeps is not offered again.</summary>
    private void OfferOutliers()
    {
        while (WorstOutlier() is var (point, deviation))
        {
            var question = Dialogue.Question("ask.outlier", point, Millionths(deviation), Millionths(balancing.Limit));
            if (job.Dialogue.Line(question) is { Length: > 0 } reason)
            {
                Take(point, reason);
            }
            else
            {
                kept.Add(point);
            }
        }
    }

    private (PointName Point, double Deviation)? WorstOutlier()
    {
        var (worst, deviation) = BalanceDeviations
            .Of(balancing.Results())
            .Where(pair => !kept.Contains(pair.Key.Point))
            .OrderByDescending(pair => Math.Abs(pair.Value))
            .FirstOrDefault();
        return Math.Abs(deviation) > balancing.Limit ? (worst.Point, deviation) : null;
    }

    private static double Millionths(double part) => Math.Round(part * 1e6, 1) + 0;
}
