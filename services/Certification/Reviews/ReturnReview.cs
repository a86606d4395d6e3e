using FluentValidation;
using Grpc.Core;
using Stage = Calibration.Contracts.V1.Review.Types.State;

namespace Calibration.Certification.Reviews;

internal sealed class ReturnReviewValidator : AbstractValidator<ReturnReviewRequest>
{
    public ReturnReviewValidator() => RuleFor(request => request.Reason).Reason();
}

internal sealed partial class ReviewApi
{
    public override Task<Review> ReturnReview(ReturnReviewRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            var review = await LoadAsync(work, request.VerificationId);
            var before = review.State!;
            before.RequireStage(Stage.ToCheck, Stage.ToApprove);

            review.Append(new SubmissionReturned(request.Reason));
            work.Publish(
                new ReviewReturned
                {
                    Origin = review.Origin(),
                    SubmissionVersion = before.Submission.Version,
                    Reason = request.Reason,
                    Checker = before.Checker,
                }
            );
            return review.State!.ToMessage(work.Now);
        });
}
