using System.Diagnostics;
using Calibration.Faults.Checks;
using Calibration.Faults.Sabotage;
using Calibration.Faults.Sites;
using Calibration.Faults.Work;

namespace Calibration.Faults;

/// <summary>Work, faults and checks on one site.</summary>
public static class Run
{
    /// <summary>The scheduled faults, then the outage, then every check. The site's services are down afterwards.</summary>
    public static async Task<Report> WholeAsync(Site site, RunOptions options, CancellationToken cancellation)
    {
        using var working = Limit(options, cancellation);
        var clock = Stopwatch.StartNew();
        var workload = new Workload(
            await Task.WhenAll(site.NewLabAsync(cancellation), site.NewLabAsync(cancellation)),
            options,
            working.Token
        );
        var saboteur = new Saboteur(site, workload.Notebook, options.Tell, working.Token);
        var outage = new Outage(site, options.Tell, working.Token);
        try
        {
            var open = workload.NewJob();
            await open.OpenAsync();
            var faults = saboteur.RunAsync(Schedule.Of(options.Seed, options.Faults));
            await Task.WhenAll(faults, workload.MeasureAsync(until: faults), open.MeasureAsync());
            await outage.RunAsync(open);
            workload.Review(open, open.ConcludeAsync);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            outage.Findings.Add($"The time ran out after {saboteur.Done.Count} faults.");
            await Task.WhenAll(site.Parts.Select(part => Saboteur.StartAsync(part, cancellation)));
        }

        options.Tell("Finishing the work");
        var recovery = Stopwatch.StartNew();
        await workload.FinishAsync();
        var (worked, recovered) = (clock.Elapsed, recovery.Elapsed);

        options.Tell("Checking");
        using var checking = Limit(options, cancellation);
        var outcomes = await new Checker(site, workload.Notebook, checking.Token).AllAsync();
        return Report.Of(
            options,
            saboteur,
            workload.Notebook,
            worked,
            recovered,
            [new(Promises.Outage, outage.Survived.Count, outage.Findings), .. outcomes]
        );
    }

    /// <summary>One verification's readings, with their repeats and no fault, and the check of them.</summary>
    public static async Task<Outcome> ReadingsAsync(Site site, RunOptions options, CancellationToken cancellation)
    {
        using var limit = Limit(options, cancellation);
        var workload = new Workload([await site.NewLabAsync(limit.Token)], options, limit.Token);
        var job = workload.NewJob();
        await job.OpenAsync();
        await job.MeasureAsync();
        return await new Checker(site, workload.Notebook, limit.Token).ReadingsAsync();
    }

    private static CancellationTokenSource Limit(RunOptions options, CancellationToken cancellation)
    {
        var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(options.TimeLimit);
        return limit;
    }
}
