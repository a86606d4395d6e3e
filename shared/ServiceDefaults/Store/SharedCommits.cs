using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Access;
using Google.Protobuf;

namespace Calibration.ServiceDefaults.Store;

/// <summary>
/// Lets the writes that arrive during one commit share the next, so that a busy lab pays for few transactions and a lone write
/// waits for nothing. None is answered before it is durable, and none fails for another's fault.
/// </summary>
/// <param name="streamOf">The stream that a request writes to. Writes to one stream take the same lane, so they do not collide.</param>
public sealed class SharedCommits<TRequest, TAnswer>(
    Journal journal,
    Func<TRequest, string> streamOf,
    Func<TRequest, UnitOfWork, Task<TAnswer>> decide
)
    where TRequest : IMessage
    where TAnswer : IMessage, new()
{
    private const int LargestGroup = 100;

    // A lane decides its writes one after another, so a larger machine needs more of them.
    private readonly uint lanes = (uint)Math.Max(1, Environment.ProcessorCount / 2);
    private readonly Dictionary<string, Group> gathering = [];

    /// <summary>Serves a write in the caller's lab, once, as <see cref="Journal"/> would.</summary>
    public async Task<TAnswer> WriteAsync(Caller caller, TRequest request)
    {
        var (lab, actor) = (caller.Lab.Id, caller.Actor());
        var lane = $"{lab}/{(uint)streamOf(request).GetHashCode(StringComparison.Ordinal) % lanes}";
        var (group, place) = Join(lane, (actor, request));
        if (place == 0)
        {
            // The first to arrive commits for the group, and hands the outcome, a failure too, to the others.
            var commit = CommitAsync(lab, lane, group);
            await ((Task)commit).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            group.Answers.SetFromTask(commit);
        }

        if (await group.Answers.Task is { } answers)
        {
            return answers[place];
        }

        return await journal.WriteAsync(lab, actor, request, work => decide(request, work));
    }

    private (Group Group, int Place) Join(string lane, (Actor, TRequest) write)
    {
        lock (gathering)
        {
            if (!gathering.TryGetValue(lane, out var group) || group.Writes.Count == LargestGroup)
            {
                gathering[lane] = group = new();
            }

            group.Writes.Add(write);
            return (group, group.Writes.Count - 1);
        }
    }

    private async Task<IReadOnlyList<TAnswer>?> CommitAsync(string lab, string lane, Group group)
    {
        try
        {
            using var turn = await journal.Locks.TakeAsync($"{typeof(TRequest).Name}/{lane}");
            Close(lane, group);
            return await journal.TryWriteAllAsync(lab, group.Writes, decide);
        }
        catch (Exception error) when (!Failures.IsOutage(error))
        {
            // Each is then served alone, where the one that caused this meets it again.
            Close(lane, group);
            return null;
        }
    }

    private void Close(string lane, Group group)
    {
        lock (gathering)
        {
            if (gathering.GetValueOrDefault(lane) == group)
            {
                gathering.Remove(lane);
            }
        }
    }

    private sealed class Group
    {
        public List<(Actor Actor, TRequest Request)> Writes { get; } = [];

        public TaskCompletionSource<IReadOnlyList<TAnswer>?> Answers { get; } =
            new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
