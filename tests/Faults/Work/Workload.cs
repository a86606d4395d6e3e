using Grpc.Core;

namespace Calibration.Faults.Work;

/// <summary>Benches that take one verification after another. Reviews go on beside them, so that readings are in flight whatever is down.</summary>
internal sealed class Workload(IReadOnlyList<StaffedLab> labs, RunOptions options, CancellationToken cancellation)
{
    private const int Benches = 2;
    private const int MostUnfinished = 16;

    private static readonly Fate[] Fates = Enum.GetValues<Fate>();

    private readonly List<Task> reviews = [];
    private int begun;

    public Notebook Notebook { get; } = new();

    /// <summary>A job whose choices follow from the seed and its number. Each lab meets each fate in turn.</summary>
    public Job NewJob()
    {
        var number = Interlocked.Increment(ref begun) - 1;
        var repeater = new Repeater(Notebook, new Random(unchecked((options.Seed * 7919) + number)), cancellation);
        return new(
            labs[number / Fates.Length % labs.Count],
            repeater,
            Fates[number % Fates.Length],
            options.KeepsRequestIds
        );
    }

    /// <summary>Begins verifications until a task has ended and each fate has been met. Their reviews may then still be under way.</summary>
    public Task MeasureAsync(Task until) =>
        Task.WhenAll(
            Enumerable
                .Range(0, Benches)
                .Select(async _ =>
                {
                    while (!cancellation.IsCancellationRequested && (!until.IsCompleted || begun < Fates.Length))
                    {
                        if (Reviews().Count(review => !review.IsCompleted) >= MostUnfinished)
                        {
                            await Task.Delay(200, CancellationToken.None);
                            continue;
                        }

                        var job = NewJob();
                        await NoteFailureAsync(job, async () =>
                        {
                            await job.OpenAsync();
                            await job.MeasureAsync();
                            Review(job, job.ConcludeAsync);
                        });
                    }
                })
        );

    /// <summary>Takes a job on to its end, beside the others.</summary>
    public void Review(Job job, Func<Task> work)
    {
        var review = NoteFailureAsync(job, work);
        lock (reviews)
        {
            reviews.Add(review);
        }
    }

    public Task FinishAsync() => Task.WhenAll(Reviews());

    private Task[] Reviews()
    {
        lock (reviews)
        {
            return [.. reviews];
        }
    }

    private async Task NoteFailureAsync(Job job, Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (Exception error) when (error is RpcException or InvalidDataException or OperationCanceledException)
        {
            var cause =
                cancellation.IsCancellationRequested ? "The time ran out."
                : error is RpcException failure ? ApiError.From(failure).Message.English
                : error.Message;
            Notebook.Surprises.Enqueue($"Verification {job.Id} stopped while {job.Step}. {cause}");
            await Task.Delay(200, CancellationToken.None);
        }
    }
}
