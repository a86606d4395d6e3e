using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Access;
using Calibration.ServiceDefaults.Api;
using Google.Protobuf;
using Grpc.Core;

namespace Calibration.ServiceDefaults.Store;

// A plain write is decided without first looking for its request id, which saves nearly every write a round trip. A
// repeat shows itself by being refused or by colliding with the first one's row. Only then is the answer looked up.
public sealed partial class Journal
{
    private const int MostAttempts = 30;

    /// <summary>Serves a write in the caller's lab, once.</summary>
    /// <param name="decide">It may run several times, so it changes nothing but its unit of work.</param>
    public Task<TAnswer> WriteAsync<TAnswer>(
        ServerCallContext call,
        IMessage request,
        Func<UnitOfWork, Task<TAnswer>> decide
    )
        where TAnswer : IMessage, new() => WriteAsync(call.LabId(), call.Caller().Actor(), request, decide);

    /// <summary>Serves a write in a given tenant, once. The answer is kept for good, so it must hold no secret.</summary>
    public async Task<TAnswer> WriteAsync<TAnswer>(
        string lab,
        Actor actor,
        IMessage request,
        Func<UnitOfWork, Task<TAnswer>> decide
    )
        where TAnswer : IMessage, new()
    {
        var answer = new TAnswer();
        var first = await AttemptAsync(lab, actor, IdOf(request), async work =>
        {
            answer = await decide(work);
            Remember(work, ServedRequest.Of(request, answer));
        });
        return first is null ? answer : first.AnswerTo<TAnswer>(request);
    }

    /// <summary>Serves a write in the caller's lab, after work that must not be done twice.</summary>
    /// <param name="prepare">
    /// Checks a password, asks another service, or renders. It runs once, outside the transaction, and not at all
    /// for a repeat.
    /// </param>
    public Task<TAnswer> WriteAsync<TPrepared, TAnswer>(
        ServerCallContext call,
        IMessage request,
        Func<Task<TPrepared>> prepare,
        Func<UnitOfWork, TPrepared, Task<TAnswer>> decide
    )
        where TAnswer : IMessage, new() => WriteAsync(call.LabId(), call.Caller().Actor(), request, prepare, decide);

    /// <summary>The same in a given tenant.</summary>
    public Task<TAnswer> WriteAsync<TPrepared, TAnswer>(
        string lab,
        Actor actor,
        IMessage request,
        Func<Task<TPrepared>> prepare,
        Func<UnitOfWork, TPrepared, Task<TAnswer>> decide
    )
        where TAnswer : IMessage, new() => OnceAsync(lab, request, async () =>
        {
            var prepared = await prepare();
            return await WriteAsync(lab, actor, request, work => decide(work, prepared));
        });

    /// <summary>The same, where the preparation gives nothing.</summary>
    public Task<TAnswer> WriteAsync<TAnswer>(
        ServerCallContext call,
        IMessage request,
        Func<Task> prepare,
        Func<UnitOfWork, Task<TAnswer>> decide
    )
        where TAnswer : IMessage, new() => WriteAsync(call.LabId(), call.Caller().Actor(), request, prepare, decide);

    /// <summary>The same in a given tenant.</summary>
    public Task<TAnswer> WriteAsync<TAnswer>(
        string lab,
        Actor actor,
        IMessage request,
        Func<Task> prepare,
        Func<UnitOfWork, Task<TAnswer>> decide
    )
        where TAnswer : IMessage, new() => OnceAsync(lab, request, async () =>
        {
            await prepare();
            return await WriteAsync(lab, actor, request, decide);
        });

    /// <summary>Gives a repeat its first answer, and otherwise runs <paramref name="serve"/>, which ends in a write.</summary>
    public async Task<TAnswer> OnceAsync<TAnswer>(string lab, IMessage request, Func<Task<TAnswer>> serve)
        where TAnswer : IMessage, new()
    {
        if (await FindServedAsync(lab, IdOf(request)) is { } first)
        {
            return first.AnswerTo<TAnswer>(request);
        }

        try
        {
            return await serve();
        }
        catch (Exception error) when (IsRefusal(error))
        {
            // The first of two copies may have been served meanwhile, and be the reason for this refusal.
            if (await FindServedAsync(lab, IdOf(request)) is not { } meanwhile)
            {
                throw;
            }

            return meanwhile.AnswerTo<TAnswer>(request);
        }
    }

    /// <summary>Does what no caller asked for, such as taking in a fact. If it writes, then never again under this id.</summary>
    public Task ActAsync(string lab, Actor actor, string id, Func<UnitOfWork, Task> decide) =>
        AttemptAsync(lab, actor, id, async work =>
        {
            await decide(work);
            if (work.Writes)
            {
                Remember(work, new ServedRequest(id, Fingerprint: [], Answer: []));
            }
        });

    /// <summary>Serves several writes of one lab in one transaction.</summary>
    /// <returns>Null if any is refused, a repeat or in conflict. Nothing is then stored: serve each alone.</returns>
    public async Task<IReadOnlyList<TAnswer>?> TryWriteAllAsync<TRequest, TAnswer>(
        string lab,
        IReadOnlyList<(Actor Actor, TRequest Request)> writes,
        Func<TRequest, UnitOfWork, Task<TAnswer>> decide
    )
        where TRequest : IMessage
        where TAnswer : IMessage
    {
        await using var work = new UnitOfWork(this, lab, writes[0].Actor, "", trustsCache: true);
        try
        {
            var answers = new List<TAnswer>();
            foreach (var (actor, request) in writes)
            {
                (work.Actor, work.RequestId) = (actor, IdOf(request));
                answers.Add(await decide(request, work));
            }

            if (work.RestsOnCache)
            {
                return null;
            }

            Remember(work, [.. writes.Zip(answers, (write, answer) => ServedRequest.Of(write.Request, answer))]);
            await work.CommitAsync();
            return answers;
        }
        catch (Exception error) when (IsRefusal(error) || Failures.IsConflict(error))
        {
            return null;
        }
    }

    private static bool IsRefusal(Exception error) => error is RefusalException or RecordException;

    private static string IdOf(IMessage request)
    {
        var id = request.RequestId();
        ArgumentNullException.ThrowIfNull(id, $"{request.Descriptor.Name}.request_id");
        return id;
    }

    /// <returns>Null once it has committed; the earlier request, if one was served under this id.</returns>
    private async Task<ServedRequest?> AttemptAsync(string lab, Actor actor, string id, Func<UnitOfWork, Task> decide)
    {
        for (var attempt = 1; attempt <= MostAttempts; attempt++)
        {
            var work = new UnitOfWork(this, lab, actor, id, trustsCache: attempt == 1);
            try
            {
                await using (work)
                {
                    await decide(work);
                    if (!work.RestsOnCache)
                    {
                        await work.CommitAsync();
                        return null;
                    }
                }
            }
            catch (Exception error) when (IsRefusal(error) || Failures.IsConflict(error))
            {
                if (await FindServedAsync(lab, id) is { } first)
                {
                    return first;
                }

                // A refusal on a cached state is decided again on the database's.
                if (IsRefusal(error) && !work.UsedCache)
                {
                    throw;
                }

                await Task.Delay(Random.Shared.Next(attempt * attempt));
            }
        }

        throw Refuse.Aborted("", "conflict");
    }

    private void Remember(UnitOfWork work, params ServedRequest[] served)
    {
        var insert = $"insert into {Service}.requests (lab, id, fingerprint, answer)";

        // Marten looks an array's type up anew each time, which a lone write need not pay for.
        if (served is [var only])
        {
            work.Session.QueueSqlCommand(
                $"{insert} values (?, ?, ?, ?)",
                work.Lab,
                only.Id,
                only.Fingerprint,
                only.Answer
            );
            return;
        }

        work.Session.QueueSqlCommand(
            $"{insert} select ?, * from unnest(?, ?, ?)",
            work.Lab,
            Array.ConvertAll(served, request => request.Id),
            Array.ConvertAll(served, request => request.Fingerprint),
            Array.ConvertAll(served, request => request.Answer)
        );
    }

    private async Task<ServedRequest?> FindServedAsync(string lab, string id)
    {
        await using var command = database.CreateCommand(
            $"select fingerprint, answer from {Service}.requests where lab = $1 and id = $2"
        );
        command.Parameters.AddWithValue(lab);
        command.Parameters.AddWithValue(id);
        await using var row = await command.ExecuteReaderAsync();
        return await row.ReadAsync() ? new(id, (byte[])row[0], (byte[])row[1]) : null;
    }

    private sealed record ServedRequest(string Id, byte[] Fingerprint, byte[] Answer)
    {
        public static ServedRequest Of(IMessage request, IMessage answer) =>
            new(IdOf(request), request.Fingerprint(), answer.ToByteArray());

        public TAnswer AnswerTo<TAnswer>(IMessage repeat)
            where TAnswer : IMessage, new()
        {
            if (!Fingerprint.AsSpan().SequenceEqual(repeat.Fingerprint()))
            {
                throw Refuse.Exists("requestId", "request_id_reused");
            }

            var answer = new TAnswer();
            answer.MergeFrom(Answer);
            return answer;
        }
    }
}
