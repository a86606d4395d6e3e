using Calibration.Bench.Runs;
using Calibration.Contracts.Benches;
using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Grpc.Core;

namespace Calibration.Bench.Spooling;

/// <summary>Carries a spool's readings to the server, one at a time, so that a re-measurement never overtakes what it replaces.</summary>
/// <param name="spool">The spool.</param>
/// <param name="connect">Makes a connection. It is made anew after each failure, since a restarted server may have another gRPC address.</param>
/// <param name="person">Is told of outages and refusals.</param>
public sealed class SpoolUploader(
    Spool spool,
    Func<CancellationToken, Task<CalibrationClient>> connect,
    IOperator person
) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);
    private CalibrationClient? client;
    private AsyncDuplexStreamingCall<RecordReadingsRequest, StreamedReceipt>? stream;
    private bool troubled;

    /// <summary>Sends what waits. False if the server could not be reached, and the readings wait on.</summary>
    public Task<bool> SendAsync(CancellationToken cancel) => TryAsync(SendWaitingAsync, cancel);

    /// <summary>Sends what waits, and then keeps the server's record in the spool. False if the server could not be reached.</summary>
    /// <exception cref="BenchException">The verification is not open.</exception>
    /// <exception cref="RpcException">The server has no such verification, or refuses the token.</exception>
    public async Task<bool> FetchAsync(string verificationId, CancellationToken cancel) =>
        await SendAsync(cancel)
        && await TryAsync(
            async token =>
            {
                client ??= await connect(token).WaitAsync(Patience, token);
                var verification = await client.Verifications.GetVerificationAsync(
                    new() { VerificationId = verificationId },
                    deadline: DateTime.UtcNow + Patience,
                    cancellationToken: token
                );
                if (verification.State != Verification.Types.State.Open)
                {
                    throw new BenchException(Fault.Setup, "spool.not_open", verificationId);
                }

                spool.Know(verification.Record);
                if (Procedures.Of(verification.Record).Bench == BenchMethod.CrossFloat)
                {
                    spool.Know(await StandardWeightsAsync(client, verification, token));
                }
            },
            cancel,
            refusalsEnd: true
        );

    /// <summary>Sends readings as they come, through any outage, until it is stopped.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        try
        {
            while (true)
            {
                await Task.Delay(TimeSpan.FromMilliseconds(await SendAsync(stop) ? 50 : 1000), stop);
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // A reading that was on its way still waits in the spool.
            Dispose();
        }
    }

    /// <summary>Hangs up. The next call connects again.</summary>
    public void Dispose()
    {
        stream?.Dispose();
        client?.Dispose();
        (stream, client) = (null, null);
    }

    /// <summary>Whether a status is a judgement of the call, and not an accident that a repeat may get past.</summary>
    private static bool IsRefusal(StatusCode code) =>
        code
            is StatusCode.InvalidArgument
                or StatusCode.NotFound
                or StatusCode.PermissionDenied
                or StatusCode.Unauthenticated;

    /// <summary>The standard's one valid set. Among several, the bench cannot know which lies beside it.</summary>
    private static async Task<GaugeWithWeights> StandardWeightsAsync(
        CalibrationClient client,
        Verification verification,
        CancellationToken cancel
    )
    {
        var standard = verification.Standards.FirstOrDefault(use => use.Field == "standard")?.StandardId;
        var sets = standard is null
            ? []
            : (
                await client.WeightSets.ListWeightSetsAsync(
                    new() { StandardId = standard },
                    deadline: DateTime.UtcNow + Patience,
                    cancellationToken: cancel
                )
            ).WeightSets;
        return
            sets.Where(set =>
                    set.Details.ValidUntil.Length == 0
                    || string.CompareOrdinal(set.Details.ValidUntil, verification.Record.Date) >= 0
                )
                .ToList()
                is [{ Details: var only }]
            ? new() { Name = $"{only.Name} {only.Serial}", Weights = { only.Weights } }
            : new();
    }

    private async Task SendWaitingAsync(CancellationToken cancel)
    {
        while (spool.Content.Waiting.FirstOrDefault()?.Request is { } request)
        {
            client ??= await connect(cancel).WaitAsync(Patience, cancel);
            stream ??= client.Verifications.StreamReadings(cancellationToken: CancellationToken.None);
            await stream.RequestStream.WriteAsync(request, cancel).WaitAsync(Patience, cancel);
            if (
                !await stream.ResponseStream.MoveNext(cancel).WaitAsync(Patience, cancel)
                || stream.ResponseStream.Current is not { } answer
                || answer.RequestId != request.RequestId
            )
            {
                throw new IOException("The stream ended before its answer.");
            }

            // What a repeat could cure ends the stream, so a refusal in an answer is final.
            spool.Answer(answer);
            if (troubled)
            {
                troubled = false;
                person.Tell("spool.back");
            }

            if (answer.Refusal is { } refusal)
            {
                person.Tell("spool.refused", new Text(refusal.Message, refusal.MessageZh), spool.Path);
            }
        }
    }

    private async Task<bool> TryAsync(
        Func<CancellationToken, Task> call,
        CancellationToken cancel,
        bool refusalsEnd = false
    )
    {
        try
        {
            await call(cancel);
            return true;
        }
        catch (Exception failure)
            when (failure
                    is HttpRequestException
                        or IOException
                        or TimeoutException
                        or OperationCanceledException
                        or InvalidOperationException
                        or BenchException { Fault: Fault.Disk }
                || (failure is RpcException { StatusCode: var code } && !(refusalsEnd && IsRefusal(code)))
            )
        {
            Dispose();
            cancel.ThrowIfCancellationRequested();
            if (!troubled)
            {
                troubled = true;
                person.Tell(
                    "spool.outage",
                    failure is RpcException refusal ? ApiError.From(refusal).Message : failure.Message
                );
            }

            return false;
        }
    }
}
