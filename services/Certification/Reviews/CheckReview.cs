using Calibration.Certification.Issues;
using Calibration.Documents;
using Grpc.Core;

namespace Calibration.Certification.Reviews;

internal sealed partial class ReviewApi
{
    public override Task<Review> CheckReview(SignReviewRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            var review = await LoadAsync(work, request.VerificationId);
            review.State!.RequireSigner(Review.Types.State.ToCheck, context.Caller(), request.ContentHash, work.Now);
            Printing.Check(() => DocumentWriter.CheckRecord(review.State.Submission.Record));
            await standings.ConfirmCredentialAsync(context.Caller(), request.Credential);

            review.Append(new SubmissionChecked(Sign(work, review.State)));
            return review.State.ToMessage(work.Now);
        });
}
