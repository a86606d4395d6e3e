namespace Calibration.Certification.Reviews;

internal sealed class ReceiveSubmission : IFactHandler<ReviewRequested>
{
    /// <summary>Nothing, for a submission that a later one has overtaken.</summary>
    public static SubmissionReceived[] Decide(ReviewRequested fact, ReviewState? review) =>
        fact.Submission.Version > (review?.Submission.Version ?? 0) ? [new(fact.Submission)] : [];

    public async Task HandleAsync(ReviewRequested fact, UnitOfWork work)
    {
        var review = await work.LoadAsync<ReviewState>(fact.Submission.VerificationId);
        review.Append(Decide(fact, review.State));
    }
}
