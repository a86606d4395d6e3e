namespace Calibration.Certification.Reviews;

internal sealed class ReceiveSubmission : IFactHandler<ReviewRequested>
{
    public async Task HandleAsync(ReviewRequested fact, UnitOfWork work)
    {
        var review = await work.LoadAsync<ReviewState>(fact.Submission.VerificationId);
        if (fact.Submission.Version > (review.State?.Submission.Version ?? 0))
        {
            review.Append(new SubmissionReceived(fact.Submission));
        }
    }
}
