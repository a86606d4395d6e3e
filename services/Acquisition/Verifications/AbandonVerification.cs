using FluentValidation;
using Grpc.Core;

namespace Calibration.Acquisition.Verifications;

internal sealed class AbandonVerificationValidator : AbstractValidator<AbandonVerificationRequest>
{
    public AbandonVerificationValidator() => RuleFor(request => request.Reason).Reason();
}

internal static class AbandonVerificationDecision
{
    public static VerificationAbandoned Decide(AbandonVerificationRequest request, VerificationState state)
    {
        state.RequireOpen();
        return new(request.Reason);
    }
}

internal sealed partial class VerificationApi
{
    public override Task<Receipt> AbandonVerification(AbandonVerificationRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            var stream = await LoadAsync(work, request.VerificationId);
            var receipt = Append(stream, [AbandonVerificationDecision.Decide(request, stream.State!)]);
            work.PublishProgress(stream);
            return receipt;
        });
}
