using Calibration.Contracts.Client;
using Calibration.Portal.Requests;
using Calibration.Portal.Shell;
using Calibration.Portal.Verifications;
using Grpc.Core;

namespace Calibration.Portal.Batches;

/// <summary>The records of a batch as one page knows them. Whatever touches them takes its turn.</summary>
public sealed class LiveBatch(CalibrationClient api, string id)
{
    // Enough to share commits, and few enough to leave the server to others too.
    private const int AtOnce = 10;

    private readonly List<LiveVerification> members = [];
    private Task last = Task.CompletedTask;

    /// <summary>Raised when there is something new to show.</summary>
    public event Action? Changed;

    public string Id => id;

    /// <summary>In the order of their opening.</summary>
    public IReadOnlyList<LiveVerification> Members => members;

    /// <summary>Why the records on the screen may be out of date.</summary>
    public ApiError? Stale { get; private set; }

    /// <summary>Does something for each of many, several at a time, and gives the results in order.</summary>
    public static async Task<List<TResult>> ForEachAsync<TItem, TResult>(
        IEnumerable<TItem> items,
        Func<TItem, Task<TResult>> work
    )
    {
        List<TResult> results = [];
        foreach (var some in items.Chunk(AtOnce))
        {
            results.AddRange(await Task.WhenAll(some.Select(work)));
        }

        return results;
    }

    /// <summary>Reads the records that are new or have changed.</summary>
    /// <exception cref="RpcException">The batch cannot be read.</exception>
    public Task ReadAsync() => InTurnAsync(ReadChangesAsync);

    /// <summary>Does something after all that was asked before it.</summary>
    public async Task<bool> InTurnAsync(Func<Task<bool>> work)
    {
        var (before, mine) = (last, new TaskCompletionSource());
        last = mine.Task;
        try
        {
            await before;
            return await work();
        }
        finally
        {
            mine.SetResult();
        }
    }

    /// <summary>Takes in what a bench or a colleague has recorded since.</summary>
    public async Task CatchUpAsync()
    {
        try
        {
            await (last.IsCompleted ? ReadAsync() : Task.CompletedTask);
        }
        catch (RpcException refusal)
        {
            Stale = ApiError.From(refusal).InWords();
            Changed?.Invoke();
        }
    }

    /// <summary>Has the page show the records as they now are.</summary>
    public void Show() => Changed?.Invoke();

    private async Task<bool> ReadChangesAsync()
    {
        var batch = await api.Batches.GetBatchAsync(new() { BatchId = id });
        var versions = batch.Verifications.Zip(batch.Versions).ToDictionary(pair => pair.First.Id, pair => pair.Second);
        var behind = members.FindAll(member =>
            member.Verification.Version < versions[member.Verification.Id]
            || member.Stale is not null
            || member.Unjudged?.IsInDoubt() == true
        );
        var joined = batch
            .Verifications.ExceptBy(members.Select(member => member.Verification.Id), it => it.Id)
            .ToList();
        await ForEachAsync(behind, member => member.InTurnAsync(() => Task.FromResult(true)));
        members.AddRange(await ForEachAsync(joined, summary => LiveVerification.ReadAsync(api, summary.Id)));
        if (behind.Count + joined.Count > 0 || Stale is not null)
        {
            Stale = members.Select(member => member.Stale).FirstOrDefault(error => error is not null);
            Show();
        }

        return true;
    }
}
