using Calibration.Contracts.Evaluating;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Acquisition.Verifications;

internal sealed class SubmitVerificationValidator : AbstractValidator<SubmitVerificationRequest>
{
    public SubmitVerificationValidator()
    {
        RuleFor(request => request.HeadHash).Required();
        RuleFor(request => request.Credential).Required();
    }
}

internal sealed partial class VerificationApi
{
    public override Task<Receipt> SubmitVerification(SubmitVerificationRequest request, ServerCallContext context)
    {
        var caller = context.Caller();
        Task? confirmed = null;
        return journal.WriteAsync(context, request, async work =>
        {
            var stream = await LoadOpenAsync(work, request.VerificationId);
            if (request.HeadHash != stream.Hash)
            {
                throw Refuse.Aborted("headHash", "record_changed");
            }

            var record = stream.State!.Compose();
            caller.RequireAuthorisation(record.Procedure, work.Now);
            RequirePastDate(record, caller.Lab, work.Now);
            if (Evaluator.Faults(record) is { Count: > 0 } faults)
            {
                throw new RecordException(faults);
            }

            // The change may be decided again, and a wrong password must count as one guess.
            await (confirmed ??= standings.ConfirmCredentialAsync(caller, request.Credential));
            await peers.AskAsync(ServiceNames.Registry, caller.Lab, registry =>
                new PreparationService.PreparationServiceClient(registry).ConfirmStandardsAsync(
                    new() { Record = record, Standards = { stream.State.Opening.Standards } }
                )
            );

            stream.Append(new RecordSubmitted(request.HeadHash));
            work.Publish(
                new VerificationSubmitted
                {
                    Origin = stream.Origin(),
                    Record = record,
                    HeadHash = stream.Hash,
                }
            );
            return ReceiptOf(stream);
        });
    }
}
