using Google.Protobuf.WellKnownTypes;

namespace Calibration.Acquisition.Verifications;

internal static class ProgressFacts
{
    /// <summary>Tells the register where a verification now stands, so that its order's item follows it.</summary>
    public static void PublishProgress(this UnitOfWork work, Loaded<VerificationState> stream) =>
        work.Publish(
            new VerificationProgressed
            {
                Origin = stream.Origin(),
                InstrumentId = stream.State!.Opening.InstrumentId,
                OrderItemId = stream.State.Opening.OrderItemId ?? "",
                State = stream.State.Progress.Stage,
                OpenTime = Timestamp.FromDateTimeOffset(stream.State.OpenedAt),
            }
        );
}
