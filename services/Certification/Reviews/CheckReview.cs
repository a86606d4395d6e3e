using Calibration.Certification.Issues;
using Calibration.Documents;
using Grpc.Core;

namespace Calibration.Certification.Reviews;

internal sealed partial class ReviewApi
{
    public override Task<Review> CheckReview(SignReviewRequest request, ServerCallContext context) => journal.WriteAsync(context, request, async change =>
    {
        var review = await LoadAsync(change, request.VerificationId);
        review.State!.RequireSigner(Review.Types.State.ToCheck, context.Caller(), request.ContentHash, change.Now);
        Printing.Check(() => DocumentWriter.CheckRecord(review.State.Submission.Record));
        await standings.ConfirmCredentialAsync(context.Caller(), request.Credential);

        review.Append(new SubmissionChecked(Sign(change, review.State)));
        return review.State.ToMessage(change.Now);
    });
}
