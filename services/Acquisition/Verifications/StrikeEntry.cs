using Calibration.Acquisition.Entries;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Acquisition.Verifications;

internal sealed class StrikeEntryValidator : AbstractValidator<StrikeEntryRequest>
{
    public StrikeEntryValidator() => RuleFor(request => request.Reason).Reason();
}

internal static class StrikeEntryDecision
{
    public static EntryStruck Decide(StrikeEntryRequest request, VerificationState state)
    {
        state.RequireOpen();
        return state.Standing(request.EntryId, "entryId").Strike(request.Reason);
    }
}

internal sealed partial class VerificationApi
{
    public override Task<Receipt> StrikeEntry(StrikeEntryRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            var stream = await LoadAsync(work, request.VerificationId);
            return Append(stream, [StrikeEntryDecision.Decide(request, stream.State!)]);
        });
}
