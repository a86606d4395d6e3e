using System.Diagnostics;
using Calibration.Faults.Sites;
using Calibration.Faults.Work;
using Calibration.ServiceDefaults.Hosting;
using Grpc.Core;

namespace Calibration.Faults.Checks;

/// <summary>A promise, how many things it was checked on, and where it was broken.</summary>
public sealed record Outcome(string Promise, long Checked, IReadOnlyList<string> Findings);

/// <summary>Checks a site once the faults are over.</summary>
internal sealed class Checker(Site site, Notebook notebook, CancellationToken cancellation)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Repeater repeater = new(new(), Random.Shared, cancellation);
    private readonly Job[] jobs = [.. notebook.Jobs];

    public async Task<Outcome> ReadingsAsync() =>
        new(
            Promises.Readings,
            jobs.Sum(job => job.Station.Readings.Count),
            await OfEachAsync(jobs, job => ReadingChecks.FindAsync(job, repeater))
        );

    /// <summary>Every check. The last one ends the services.</summary>
    public async Task<List<Outcome>> AllAsync()
    {
        var labs = jobs.GroupBy(job => job.Lab).ToList();
        var documents = jobs.Sum(job => job.Documents.Count);
        List<Outcome> outcomes =
        [
            new(Promises.Work, jobs.Length, [.. notebook.Surprises.Distinct()]),
            await ReadingsAsync(),
            new(Promises.Documents, documents, await OfEachAsync(labs, lab => DocumentChecks.FindAsync(lab, repeater))),
            new(
                Promises.News,
                documents + jobs.Sum(job => job.Withdrawn.Count),
                await SettledAsync(() => OfEachAsync(jobs, job => NewsChecks.FindAsync(job, repeater)))
            ),
            new(
                Promises.Messages,
                ServiceNames.All.Count,
                [
                    .. await SettledAsync(() => StoreChecks.WaitingAsync(site)),
                    .. await StoreChecks.DeadLettersAsync(site),
                ]
            ),
            await ChainsAsync(labs.Select(lab => lab.Key)),
        ];
        var (rows, differences) = await StoreChecks.RebuildAsync(site, cancellation);
        return [.. outcomes, new(Promises.Projections, rows, differences)];
    }

    private static async Task<List<string>> OfEachAsync<T>(IEnumerable<T> things, Func<T, Task<List<string>>> find)
    {
        List<string> findings = [];
        foreach (var few in things.Chunk(4))
        {
            findings.AddRange((await Task.WhenAll(few.Select(FindAsync))).SelectMany(found => found));
        }

        return findings;

        async Task<List<string>> FindAsync(T thing)
        {
            try
            {
                return await find(thing);
            }
            catch (RpcException refusal)
            {
                return [$"A question was refused: {refusal.Status.Detail}"];
            }
        }
    }

    // A message that is late cannot be told from one that is lost, except by waiting.
    private async Task<List<string>> SettledAsync(Func<Task<List<string>>> find)
    {
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(1000, cancellation))
        {
            if (await find() is var findings && (findings is [] || waited.Elapsed > Patience))
            {
                return findings;
            }
        }
    }

    private async Task<Outcome> ChainsAsync(IEnumerable<StaffedLab> labs)
    {
        var events = 0L;
        var findings = await OfEachAsync(labs, async lab =>
        {
            var report = await repeater.ReadAsync(options =>
                lab.Accounts[Role.Auditor].Client.Audit.VerifyLabAsync(new(), options)
            );
            Interlocked.Add(ref events, report.EventCount);
            return report is { Intact: true, Recomputes: true }
                ? []
                : [$"The audit of {report.LabId} fails.", .. report.Findings.Select(finding => finding.Message)];
        });
        return new(Promises.Chains, events, findings);
    }
}
