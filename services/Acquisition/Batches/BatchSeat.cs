using Calibration.Acquisition.Verifications;
using Marten;

namespace Calibration.Acquisition.Batches;

/// <summary>A verification's place in a batch. A batch has no stream: it is the verifications whose opening names it.</summary>
public sealed record BatchSeat(string Id, string BatchId, DateTimeOffset OpenedAt) : IState<BatchSeat>
{
    public static BatchSeat? After(BatchSeat? state, EventEnvelope envelope) =>
        envelope.Data is VerificationOpened { BatchId: { } batch }
            ? new(envelope.StreamId, batch, envelope.Time)
            : state;
}

internal sealed class BatchSeats : IServiceModule
{
    public void Configure(StoreOptions store)
    {
        store.Indexes<BatchSeat>("Lab BatchId");
        store.Snapshot<BatchSeat>("batch_seat", typeof(VerificationOpened));
    }
}
