using Calibration.Certification.Issues;
using FluentValidation;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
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
internal sealed partial class ReviewApi(Journal journal, Peers peers, IStandings standings, DocumentIssuer issuer)
    : ReviewService.ReviewServiceBase
{
    public override async Task<Review> GetReview(GetReviewRequest request, ServerCallContext context) =>
        (await ReadAsync(request, context)).ToMessage(journal.Clock.GetUtcNow());

    public override async Task<FileContent> GetDraft(GetReviewRequest request, ServerCallContext context) =>
        new()
        {
            Name = "draft.pdf",
            MediaType = "application/pdf",
            Content = ByteString.CopyFrom(
                await issuer.DraftAsync(context.Caller().Lab, await ReadAsync(request, context))
            ),
        };

    private static Refusal NoSuch(string id) => Refuse.NotFound("verificationId", "review_not_found", id);

    private static async Task<Loaded<ReviewState>> LoadAsync(UnitOfWork work, string id) =>
        await work.LoadAsync<ReviewState>(id) is { State: not null } review ? review : throw NoSuch(id);

    private static Signature Sign(UnitOfWork work, ReviewState review) =>
        new()
        {
            Signer = work.Actor,
            Time = Timestamp.FromDateTimeOffset(work.Now),
            Hash = review.Submission.ContentHash,
        };

    private async Task<ReviewState> ReadAsync(GetReviewRequest request, ServerCallContext context) =>
        (await journal.ReadAsync<ReviewState>(context.LabId(), request.VerificationId)).State
        ?? throw NoSuch(request.VerificationId);
}
