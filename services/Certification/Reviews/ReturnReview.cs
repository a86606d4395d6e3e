using FluentValidation;
using Grpc.Core;
using Stage = Calibration.Contracts.V1.Review.Types.State;

namespace Calibration.Certification.Reviews;

internal sealed class ReturnReviewValidator : AbstractValidator<ReturnReviewRequest>
{
    public ReturnReviewValidator() => RuleFor(request => request.Reason).Reason();
}

internal static class ReturnReviewDecision
{
    public static SubmissionReturned Decide(ReturnReviewRequest request, ReviewState review)
    {
        review.RequireStage(Stage.ToCheck, Stage.ToApprove);
        return new(request.Reason);
    }
}

internal sealed partial class ReviewApi
{
    public override Task<Review> ReturnReview(ReturnReviewRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            var review = await work.LoadAsync<ReviewState>(request.VerificationId);
            var before = Found(review.State, review.Id);
            review.Append(ReturnReviewDecision.Decide(request, before));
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
