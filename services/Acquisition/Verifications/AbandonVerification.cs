using FluentValidation;
using Grpc.Core;

namespace Calibration.Acquisition.Verifications;

internal sealed class AbandonVerificationValidator : AbstractValidator<AbandonVerificationRequest>
{
    public AbandonVerificationValidator() => RuleFor(request => request.Reason).Reason();
}

internal sealed partial class VerificationApi
{
    public override Task<Receipt> AbandonVerification(AbandonVerificationRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            var stream = await LoadOpenAsync(work, request.VerificationId);
            stream.Append(new VerificationAbandoned(request.Reason));
            return ReceiptOf(stream);
        });
}
