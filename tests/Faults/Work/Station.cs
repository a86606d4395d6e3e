using System.Collections.Concurrent;
using Grpc.Core;

namespace Calibration.Faults.Work;

/// <summary>Sends one verification's readings, singly or as a stream, and notes each that is acknowledged.</summary>
/// <param name="keepsRequestIds">False to send each repeat under a new id, which the checks must notice.</param>
internal sealed class Station(
    CalibrationClient verifier,
    Repeater repeater,
    string verificationId,
    bool keepsRequestIds
)
{
    private static readonly TimeSpan Pace = TimeSpan.FromMilliseconds(15);

    private readonly ConcurrentDictionary<string, Acknowledged> acknowledged = new();

    public ICollection<Acknowledged> Readings => acknowledged.Values;

    public async Task RecordAsync(Record value, string reason = "")
    {
        var request = RequestFor(value, reason);
        var receipt = await repeater.WriteAsync(options =>
            verifier.Verifications.RecordReadingsAsync(Copy(request), options)
        );
        Note(request, receipt, streamed: false);
    }

    /// <summary>Sends without waiting for answers. When a stream breaks, a new one takes all that is unanswered.</summary>
    public async Task StreamAsync(IEnumerable<Record> values)
    {
        var unanswered = new Queue<RecordReadingsRequest>(
            values
                .Select(value => RequestFor(value, ""))
                .SelectMany(request => Enumerable.Repeat(request, repeater.RepeatsNext() ? 2 : 1))
        );
        for (var failures = 1; unanswered.Count > 0; failures++)
        {
            using var stream = verifier.Verifications.StreamReadings(repeater.Options);
            var sending = SendAsync(stream.RequestStream, [.. unanswered]);
            try
            {
                await foreach (var answer in stream.ResponseStream.ReadAllAsync(CancellationToken.None))
                {
                    Note(
                        unanswered.Dequeue(),
                        answer.Receipt
                            ?? throw new InvalidDataException($"A streamed reading was refused: {answer.Refusal}"),
                        streamed: true
                    );
                    repeater.Notebook.CountAnswer();
                }
            }
            catch (RpcException failure) when (repeater.MayPass(failure))
            {
                await repeater.PauseAsync(failures);
            }

            // The answers tell how the stream ended.
            await sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task SendAsync(IClientStreamWriter<RecordReadingsRequest> stream, RecordReadingsRequest[] requests)
    {
        foreach (var burst in requests.Chunk(4))
        {
            foreach (var request in burst)
            {
                await stream.WriteAsync(Copy(request));
            }

            await Task.Delay(burst.Length * Pace);
        }

        await stream.CompleteAsync();
    }

    private void Note(RecordReadingsRequest request, Receipt receipt, bool streamed)
    {
        var mark = request.Sources[0].RawReply;
        var first = acknowledged.GetOrAdd(mark, new Acknowledged(mark, request.Readings, receipt, streamed));
        if (!first.Receipt.Equals(receipt))
        {
            repeater.Notebook.Surprises.Enqueue(
                $"A streamed repeat was answered with {receipt}, and the request itself with {first.Receipt}."
            );
        }
    }

    private RecordReadingsRequest RequestFor(Record value, string reason) =>
        new()
        {
            RequestId = CalibrationClient.NewRequestId(),
            VerificationId = verificationId,
            Readings = value,
            Reason = reason,
            Sources =
            {
                new ReadingSource { Instrument = "fault harness", RawReply = Guid.NewGuid().ToString("N") },
            },
        };

    private RecordReadingsRequest Copy(RecordReadingsRequest request) =>
        keepsRequestIds ? request : new(request) { RequestId = CalibrationClient.NewRequestId() };
}
