using Google.Protobuf;
using Grpc.Core;

namespace Calibration.Faults.Work;

/// <summary>Calls as a careful client does: again after each failure that may pass. It also repeats one write in six for no reason.</summary>
internal sealed class Repeater(Notebook notebook, Random random, CancellationToken cancellation)
{
    public Notebook Notebook => notebook;

    public CancellationToken Cancellation => cancellation;

    public CallOptions Options => new(deadline: DateTime.UtcNow.AddMinutes(2), cancellationToken: cancellation);

    public bool RepeatsNext()
    {
        var repeats = random.Next(6) == 0;
        if (repeats)
        {
            notebook.CountRepeat();
        }

        return repeats;
    }

    /// <summary>Half of the repeats race the first request, and so meet it at the other replica.</summary>
    public async Task<T> WriteAsync<T>(Func<CallOptions, AsyncUnaryCall<T>> call)
        where T : IMessage
    {
        var first = ReadAsync(call);
        if (RepeatsNext())
        {
            await (random.Next(2) == 0 ? first : Task.CompletedTask);
            var answers = await Task.WhenAll(first, ReadAsync(call));
            if (answers[0].ToByteString() != answers[1].ToByteString())
            {
                notebook.Surprises.Enqueue(
                    $"A repeat was answered with {answers[1]}, and the request itself with {answers[0]}."
                );
            }
        }

        var answer = await first;
        notebook.CountAnswer();
        return answer;
    }

    public async Task<T> ReadAsync<T>(Func<CallOptions, AsyncUnaryCall<T>> call)
    {
        for (var failures = 1; ; failures++)
        {
            try
            {
                using var sent = call(Options);
                return await sent;
            }
            catch (RpcException failure) when (MayPass(failure))
            {
                await PauseAsync(failures);
            }
        }
    }

    /// <summary>Reads until another service has caught up.</summary>
    public async Task<T> UntilAsync<T>(Func<CallOptions, AsyncUnaryCall<T>> call, Func<T, bool> accepted)
    {
        for (var pause = 100; ; pause = Math.Min(2 * pause, 1500))
        {
            await Task.Delay(pause, cancellation);
            try
            {
                if (await ReadAsync(call) is var value && accepted(value))
                {
                    return value;
                }
            }
            catch (RpcException absent) when (absent.StatusCode == StatusCode.NotFound)
            {
                // It is still on its way.
            }
        }
    }

    /// <summary>A failure without a reason never reached a service, or its answer never came back.</summary>
    public bool MayPass(RpcException failure)
    {
        var error = ApiError.From(failure);
        if (error.Reason == "INTERNAL")
        {
            notebook.Surprises.Enqueue("A service answered INTERNAL, and its log says why.");
        }

        return error
            is { Code: StatusCode.Unavailable }
                or { Reason: "CONFLICT" or "INTERNAL" }
                or { Reason: "", Code: not StatusCode.Unimplemented };
    }

    public Task PauseAsync(int failures)
    {
        notebook.CountRetry();
        return Task.Delay(Math.Min(100 * failures, 1000), cancellation);
    }
}
