using Calibration.Certification.Issues;
using Calibration.Documents;
using Calibration.ServiceDefaults.Signing;
using Grpc.Core;

namespace Calibration.Certification.Reviews;

internal static class CheckReviewDecision
{
    public static SubmissionChecked Decide(
        SignReviewRequest request,
        ReviewState review,
        Caller checker,
        DateTimeOffset now
    ) => new(review.Sign(Review.Types.State.ToCheck, checker, request.ContentHash, now));
}

internal sealed partial class ReviewApi
{
    public override Task<Review> CheckReview(SignReviewRequest request, ServerCallContext context) =>
        CheckAsync(request, context, new(context, request.Credential, standings, peers));

    internal Task<Review> CheckAsync(SignReviewRequest request, ServerCallContext context, SigningCall signing) =>
        journal.WriteAsync(
            context,
            request,
            prepare: async () =>
            {
                var review = await ReadAsync(request.VerificationId, context);
                CheckReviewDecision.Decide(request, review, context.Caller(), journal.Now);
                Printing.Check(() => DocumentWriter.CheckRecord(review.Submission.Record));
                await signing.ConfirmCredentialAsync();
            },
            decide: async work =>
            {
                var review = await work.LoadAsync<ReviewState>(request.VerificationId);
                review.Append(CheckReviewDecision.Decide(request, review.State!, context.Caller(), work.Now));
                return review.State!.ToMessage(work.Now);
            }
        );
}
