using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Access;
using Calibration.ServiceDefaults.Api;
using Google.Protobuf;
using Grpc.Core;

namespace Calibration.ServiceDefaults.Store;

// A write is decided without first looking for its request id, which saves nearly every write a round trip. A repeat shows
// itself by being refused or by colliding with the first one's row, and only then is the first answer looked up.
public sealed partial class Journal
{
    private const int MostAttempts = 30;

    /// <summary>Serves a write in the caller's lab, once. <paramref name="decide"/> may run several times, so it changes nothing but its change.</summary>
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
        var id = request.RequestId()
            ?? throw new ArgumentException($"{request.Descriptor.Name} has no request_id.", nameof(request));
        var fingerprint = request.Fingerprint();
        var answer = new TAnswer();
        await AttemptAsync(
            lab,
            actor,
            id,
            async work => Remember(work, [id], [fingerprint], [(answer = await decide(work)).ToByteArray()]),
            async () =>
            {
                if (await FindFirstAnswerAsync(lab, id) is not { } first)
                {
                    return false;
                }

                answer = new();
                answer.MergeFrom(
                    first.Fingerprint.AsSpan().SequenceEqual(fingerprint)
                        ? first.Answer
                        : throw Refuse.Exists("requestId", "request_id_reused")
                );
                return true;
            }
        );
        return answer;
    }

    /// <summary>Serves several writes of one lab in one transaction. Null if any is refused, a repeat or in conflict: nothing is then stored, and each is to be served alone.</summary>
    public async Task<IReadOnlyList<TAnswer>?> TryWriteAllAsync<TRequest, TAnswer>(
        string lab,
        IReadOnlyList<(Actor Actor, TRequest Request)> writes,
        Func<TRequest, UnitOfWork, Task<TAnswer>> decide
    )
        where TRequest : IMessage
        where TAnswer : IMessage
    {
        await using var work = new UnitOfWork(this, lab, writes[0].Actor, "", trustsMemory: true);
        try
        {
            var answers = new List<TAnswer>();
            foreach (var (actor, request) in writes)
            {
                (work.Actor, work.RequestId) = (actor, request.RequestId()!);
                answers.Add(await decide(request, work));
            }

            if (work.RestsOnMemory)
            {
                return null;
            }

            Remember(
                work,
                [.. writes.Select(write => write.Request.RequestId()!)],
                [.. writes.Select(write => write.Request.Fingerprint())],
                [.. answers.Select(answer => answer.ToByteArray())]
            );
            await work.CommitAsync();
            return answers;
        }
        catch (Exception error) when (error is Refusal or RecordException || Failures.IsConflict(error))
        {
            return null;
        }
    }

    /// <summary>Does something that no caller asked for, such as taking in a fact. If it writes, then never again under this id.</summary>
    public Task ActAsync(string lab, Actor actor, string id, Func<UnitOfWork, Task> decide) =>
        AttemptAsync(
            lab,
            actor,
            id,
            async work =>
            {
                await decide(work);
                if (work.Writes)
                {
                    Remember(
                        work,
                        [id],
                        [
                            [],
                        ],
                        [
                            [],
                        ]
                    );
                }
            },
            async () => await FindFirstAnswerAsync(lab, id) is not null
        );

    private async Task AttemptAsync(
        string lab,
        Actor actor,
        string id,
        Func<UnitOfWork, Task> decide,
        Func<Task<bool>> wasDone
    )
    {
        for (var attempt = 1; attempt <= MostAttempts; attempt++)
        {
            var work = new UnitOfWork(this, lab, actor, id, trustsMemory: attempt == 1);
            try
            {
                await using (work)
                {
                    await decide(work);
                    if (work.RestsOnMemory)
                    {
                        continue;
                    }

                    await work.CommitAsync();
                    return;
                }
            }
            catch (Exception error) when (error is Refusal or RecordException)
            {
                if (await wasDone())
                {
                    return;
                }

                if (work.Remembered.Count == 0)
                {
                    throw;
                }
            }
            catch (Exception error) when (Failures.IsConflict(error))
            {
                if (await wasDone())
                {
                    return;
                }

                await Task.Delay(Random.Shared.Next(attempt * attempt));
            }
        }

        throw Refuse.Aborted("", "conflict");
    }

    private void Remember(UnitOfWork work, string[] ids, byte[][] fingerprints, byte[][] answers)
    {
        // Marten looks an array's type up anew each time, which a lone write need not pay for.
        var (rows, values) = ids is [var id]
            ? ("values (?, ?, ?, ?)", new object[] { work.Lab, id, fingerprints[0], answers[0] })
            : ("select ?, * from unnest(?, ?, ?)", new object[] { work.Lab, ids, fingerprints, answers });
        work.Session.QueueSqlCommand($"insert into {Service}.requests (lab, id, fingerprint, answer) {rows}", values);
    }

    private async Task<(byte[] Fingerprint, byte[] Answer)?> FindFirstAnswerAsync(string lab, string id)
    {
        await using var command = database.CreateCommand(
            $"select fingerprint, answer from {Service}.requests where lab = $1 and id = $2"
        );
        command.Parameters.AddWithValue(lab);
        command.Parameters.AddWithValue(id);
        await using var row = await command.ExecuteReaderAsync();
        return await row.ReadAsync() ? ((byte[])row[0], (byte[])row[1]) : null;
    }
}
