using System.Diagnostics;
using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Access;
using Calibration.ServiceDefaults.Api;
using Calibration.ServiceDefaults.Hosting;
using Calibration.ServiceDefaults.Store;
using Google.Protobuf;
using Grpc.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Calibration.ServiceDefaults.Signing;

/// <summary>One call that signs a record or a list, and what it asks of Registry only once for all of them.</summary>
public sealed partial class SigningCall(ServerCallContext call, string credential, IStandings standings, Peers peers)
{
    /// <summary>The records that Registry is asked about together. Its answer is no older than their signing takes.</summary>
    private const int RecordsPerQuestion = 50;

    /// <summary>No further record is begun after this. Proxies commonly give up on an answer after a minute.</summary>
    private static readonly TimeSpan LongestCall = TimeSpan.FromSeconds(45);

    private static readonly TimeSpan TimeToAnswer = TimeSpan.FromSeconds(1);

    // By the bytes that were asked about, so that an answer serves no record which has changed since.
    private readonly Dictionary<ByteString, Clearance> clearances = [];
    private Task? confirmation;

    /// <exception cref="RefusalException">The credential is wrong, or there have been too many guesses.</exception>
    public Task ConfirmCredentialAsync() =>
        confirmation ??= standings.ConfirmCredentialAsync(call.Caller(), credential);

    /// <exception cref="RefusalException">The register no longer bears out what the record cites.</exception>
    public async Task ConfirmStandardsAsync(ConfirmStandardsRequest cited)
    {
        if (!clearances.TryGetValue(cited.ToByteString(), out var clearance))
        {
            await peers.AskAsync(ServiceNames.Registry, call.Caller().Lab, registry =>
                new PreparationService.PreparationServiceClient(registry).ConfirmStandardsAsync(cited)
            );
        }
        else if (clearance.Refusal is { } refusal)
        {
            throw new RefusalException(refusal.ToError());
        }
    }

    /// <summary>Signs each record in a write of its own, whose id follows from the request's and the record's.</summary>
    /// <param name="sign">Signs one record under a request id, and gives the document if that issues one.</param>
    /// <param name="citedBy">What a verification cites, if its signing will confirm that; else null.</param>
    public async Task<SignManyResponse> SignEachAsync(
        SignManyRequest request,
        Func<RecordToSign, string, Task<Document?>> sign,
        Func<string, Task<ConfirmStandardsRequest?>>? citedBy = null
    )
    {
        var (response, spent, slowest) = (new SignManyResponse(), Stopwatch.StartNew(), TimeSpan.Zero);
        foreach (var (index, record) in request.Records.Index())
        {
            call.CancellationToken.ThrowIfCancellationRequested();
            if (index > 0 && !HasTime(spent.Elapsed, slowest, call.Deadline - DateTime.UtcNow))
            {
                var late = Refuse.Of(StatusCode.DeadlineExceeded, "", "not_reached");
                response.Outcomes.Add(request.Records.Skip(index).Select(unreached => Refused(unreached, late)));
                break;
            }

            if (citedBy is not null && index % RecordsPerQuestion == 0)
            {
                await AskAheadAsync(request.Records.Skip(index).Take(RecordsPerQuestion), citedBy);
            }

            var began = spent.Elapsed;
            var requestId = $"{request.RequestId}/{call.Method.Split('/')[^1]}/{record.VerificationId}";
            response.Outcomes.Add(await TryAsync(record, requestId, sign));
            slowest = TimeSpan.FromTicks(Math.Max(slowest.Ticks, (spent.Elapsed - began).Ticks));
        }

        return response;
    }

    /// <summary>Whether one more record, twice as slow as the slowest so far, would still be answered in time.</summary>
    internal static bool HasTime(TimeSpan spent, TimeSpan slowest, TimeSpan untilDeadline) =>
        spent < LongestCall && 2 * slowest + TimeToAnswer < untilDeadline;

    private static SigningOutcome Refused(RecordToSign record, RefusalException refusal) =>
        new() { VerificationId = record.VerificationId, Refusal = refusal.Error.ToMessage() };

    [LoggerMessage(LogLevel.Error, "{Method} failed for {Verification}")]
    private static partial void LogFailure(ILogger logger, Exception error, string method, string verification);

    private async Task AskAheadAsync(
        IEnumerable<RecordToSign> records,
        Func<string, Task<ConfirmStandardsRequest?>> citedBy
    )
    {
        var questions = new List<ConfirmStandardsRequest>();
        foreach (var record in records)
        {
            if (await citedBy(record.VerificationId) is { } cited)
            {
                questions.Add(cited);
            }
        }

        clearances.Clear();
        try
        {
            foreach (var (question, clearance) in questions.Zip(await peers.ClearAsync(call.Caller().Lab, questions)))
            {
                clearances[question.ToByteString()] = clearance;
            }
        }
        catch (RefusalException refusal) when (refusal.Code != StatusCode.Unavailable)
        {
            // One record spoiled the question. Each is now asked about alone, so that it stops no other.
        }
    }

    // A wrong credential and an outage are the same for every record, and end the call.
    private async Task<SigningOutcome> TryAsync(
        RecordToSign record,
        string requestId,
        Func<RecordToSign, string, Task<Document?>> sign
    )
    {
        try
        {
            return new() { VerificationId = record.VerificationId, Document = await sign(record, requestId) };
        }
        catch (Exception error) when (confirmation?.IsFaulted != true && !Failures.IsOutage(error))
        {
            return Refused(record, Explain(error, record));
        }
    }

    private RefusalException Explain(Exception error, RecordToSign record)
    {
        switch (error)
        {
            case RefusalException refusal:
                return refusal;
            case RecordException faulty:
                return RefusalException.Of(faulty.Faults);
            default:
                var logger = call.GetHttpContext().RequestServices.GetRequiredService<ILogger<SigningCall>>();
                LogFailure(logger, error, call.Method, record.VerificationId);
                return Refuse.Of(StatusCode.Internal, "", "internal");
        }
    }
}
