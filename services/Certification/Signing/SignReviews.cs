using Calibration.Certification.Reviews;
using Calibration.ServiceDefaults.Signing;
using Grpc.Core;

namespace Calibration.Certification.Signing;

internal sealed class SignReviewsValidator : SignManyValidator;

/// <summary>Checks or approves a list, each record as <see cref="ReviewApi"/> does.</summary>
internal sealed partial class SigningApi(Journal journal, Peers peers, IStandings standings, ReviewApi reviews)
    : SigningService.SigningServiceBase
{
    public override Task<SignManyResponse> CheckReviews(SignManyRequest request, ServerCallContext context)
    {
        var signing = new SigningCall(context, request.Credential, standings, peers);
        return signing.SignEachAsync(request, async (record, requestId) =>
        {
            await reviews.CheckAsync(SignatureOn(record, requestId), context, signing);
            return null;
        });
    }

    public override Task<SignManyResponse> ApproveReviews(SignManyRequest request, ServerCallContext context)
    {
        var signing = new SigningCall(context, request.Credential, standings, peers);
        return signing.SignEachAsync(request, ApproveAsync, CitedByAsync);

        async Task<Document?> ApproveAsync(RecordToSign record, string requestId) =>
            await reviews.ApproveAsync(SignatureOn(record, requestId), context, signing);

        async Task<ConfirmStandardsRequest?> CitedByAsync(string id)
        {
            var review = (await journal.ReadAsync<ReviewState>(context.LabId(), id)).State;
            return review?.Stage == Review.Types.State.ToApprove ? review.Cited() : null;
        }
    }

    private static SignReviewRequest SignatureOn(RecordToSign record, string requestId) =>
        new()
        {
            RequestId = requestId,
            VerificationId = record.VerificationId,
            ContentHash = record.Hash,
        };
}
