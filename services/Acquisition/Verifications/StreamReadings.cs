using System.Threading.Channels;
using Calibration.Contracts.Evaluating;
using Grpc.Core;

namespace Calibration.Acquisition.Verifications;

internal sealed partial class VerificationApi
{
    private const int LargestBatch = 200;

    /// <summary>Whatever has arrived while one batch was committed is the next, so a lone reading waits for nothing.</summary>
    public override async Task StreamReadings(
        IAsyncStreamReader<RecordReadingsRequest> requestStream,
        IServerStreamWriter<StreamedReceipt> responseStream,
        ServerCallContext context
    )
    {
        using var over = CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken);
        var arrivals = new Arrivals();
        var reading = arrivals.ReadAsync(requestStream, over.Token);
        try
        {
            while (await arrivals.NextAsync(over.Token) is { Count: > 0 } batch)
            {
                var caller = await gate.AdmitAsync(context);
                var actor = caller.Actor();
                var receipts =
                    batch.Count > 1 && batch.TrueForAll(IsWellFormed)
                        ? await journal.TryWriteAllAsync(
                            caller.Lab.Id,
                            batch.ConvertAll(request => (actor, request)),
                            RecordAsync
                        )
                        : null;
                for (var index = 0; index < batch.Count; index++)
                {
                    responseStream.WriteOptions =
                        receipts is not null && index < batch.Count - 1 ? new(WriteFlags.BufferHint) : null;
                    await responseStream.WriteAsync(
                        receipts is null
                            ? await AloneAsync(caller, batch[index])
                            : new() { RequestId = batch[index].RequestId, Receipt = receipts[index] },
                        over.Token
                    );
                }
            }
        }
        finally
        {
            await over.CancelAsync();
            await reading;
        }
    }

    private bool IsWellFormed(RecordReadingsRequest request)
    {
        try
        {
            checks.Check(request);
            return true;
        }
        catch (RefusalException)
        {
            return false;
        }
    }

    private async Task<StreamedReceipt> AloneAsync(Caller caller, RecordReadingsRequest request)
    {
        try
        {
            checks.Check(request);
            return new() { RequestId = request.RequestId, Receipt = await readings.WriteAsync(caller, request) };
        }
        catch (Exception error)
            when (error
                    is RecordException
                        or RefusalException { Code: not StatusCode.Unavailable, Reason: not "CONFLICT" }
            )
        {
            // What a repeat could cure ends the stream instead, so that the sender keeps the reading.
            var refusal = (error as RefusalException ?? RefusalException.Of(((RecordException)error).Faults)).Error;
            return new()
            {
                RequestId = request.RequestId,
                Refusal = new()
                {
                    Code = (int)refusal.Code,
                    Reason = refusal.Reason,
                    Message = refusal.Message.English,
                    MessageZh = refusal.Message.Chinese,
                },
            };
        }
    }

    /// <summary>The requests that wait. A large one takes the room of many, so a stream's memory is bounded.</summary>
    private sealed class Arrivals
    {
        private const int BytesToAPlace = 16 << 10;

        private readonly Channel<RecordReadingsRequest?> places = Channel.CreateBounded<RecordReadingsRequest?>(
            new BoundedChannelOptions(LargestBatch) { SingleReader = true }
        );

        public async Task ReadAsync(IAsyncStreamReader<RecordReadingsRequest> requests, CancellationToken cancellation)
        {
            try
            {
                await foreach (var request in requests.ReadAllAsync(cancellation))
                {
                    await places.Writer.WriteAsync(request, cancellation);
                    for (var more = request.CalculateSize() / BytesToAPlace; more > 0; more--)
                    {
                        await places.Writer.WriteAsync(null, cancellation);
                    }
                }

                places.Writer.Complete();
            }
            catch (Exception error)
            {
                places.Writer.Complete(error);
            }
        }

        /// <summary>Empty when the sender has finished.</summary>
        public async Task<List<RecordReadingsRequest>> NextAsync(CancellationToken cancellation)
        {
            var batch = new List<RecordReadingsRequest>();
            while (batch.Count == 0 && await places.Reader.WaitToReadAsync(cancellation))
            {
                for (var taken = 0; taken < LargestBatch && places.Reader.TryRead(out var request); taken++)
                {
                    if (request is not null)
                    {
                        batch.Add(request);
                    }
                }
            }

            return batch;
        }
    }
}
