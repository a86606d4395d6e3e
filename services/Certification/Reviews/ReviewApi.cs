using Calibration.Certification.Issues;
using Calibration.Certification.Settings;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Certification.Reviews;

internal sealed class SignReviewValidator : AbstractValidator<SignReviewRequest>
{
    public SignReviewValidator()
    {
        RuleFor(request => request.ContentHash).Required();
        RuleFor(request => request.Credential).Required();
    }
}

/// <summary>The review service. Each write is in a file of its own.</summary>
internal sealed partial class ReviewApi(
    Journal journal,
    Peers peers,
    IStandings standings,
    DocumentIssuer issuer,
    SealKeys seals
) : ReviewService.ReviewServiceBase
{
    public override async Task<Review> GetReview(GetReviewRequest request, ServerCallContext context)
    {
        var state = await ReadAsync(request.VerificationId, context);
        var review = state.ToMessage(journal.Now);
        if (state.Waits() && state.Replay() is { } replay)
        {
            (review.OutdatedReason, review.OutdatedReasonZh) = (replay.Reason, replay.ReasonZh);
            review.PresentEvaluation = replay.Differences.Count == 0 ? replay.Recomputed : null;
        }

        return review;
    }

    public override async Task<FileContent> GetDraft(GetReviewRequest request, ServerCallContext context) =>
        await issuer.DraftAsync(context.Caller().Lab, await ReadAsync(request.VerificationId, context));

    private static ReviewState Found(ReviewState? review, string id) =>
        review.OrRefuse(() => Refuse.NotFound("verificationId", "review_not_found", id));

    internal async Task<ReviewState> ReadAsync(string id, ServerCallContext context) =>
        Found((await journal.ReadAsync<ReviewState>(context.LabId(), id)).State, id);
}
