using Calibration.Acquisition.Entries;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Acquisition.Verifications;

internal sealed class StrikeEntryValidator : AbstractValidator<StrikeEntryRequest>
{
    public StrikeEntryValidator() => RuleFor(request => request.Reason).Reason();
}

internal sealed partial class VerificationApi
{
    public override Task<Receipt> StrikeEntry(StrikeEntryRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            var stream = await LoadOpenAsync(work, request.VerificationId);
            var line = Standing(stream.State!, request.EntryId, "entryId");
            stream.Append(
                new EntryStruck(line.Id, line.Subject, line.Value, request.Reason, Leaf.Of(line.Value).CanStay)
            );
            return ReceiptOf(stream);
        });
}
