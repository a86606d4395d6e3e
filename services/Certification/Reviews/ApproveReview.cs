using Grpc.Core;

namespace Calibration.Certification.Reviews;

internal sealed partial class ReviewApi
{
    public override Task<Document> ApproveReview(SignReviewRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            var caller = context.Caller();
            var review = await LoadAsync(work, request.VerificationId);
            var submission = review.State!.Submission;
            review.State.RequireSigner(Review.Types.State.ToApprove, caller, request.ContentHash, work.Now);
            await standings.ConfirmCredentialAsync(caller, request.Credential);

            // A suspension that comes after this answer finds the document when Registry takes in the fact of its issue.
            await peers.AskAsync(ServiceNames.Registry, caller.Lab, registry =>
                new PreparationService.PreparationServiceClient(registry).ConfirmStandardsAsync(
                    new() { Record = submission.Record, Standards = { submission.Standards } }
                )
            );

            var issued = await issuer.IssueAsync(work, caller.Lab, review.State, Sign(work, review.State));
            review.Append(issued);
            work.Publish(
                new DocumentIssued
                {
                    Origin = review.Origin(),
                    Document = issued.Document,
                    Submission = submission,
                }
            );
            return review.State.Documents[^1].At(work.Now);
        });
}
