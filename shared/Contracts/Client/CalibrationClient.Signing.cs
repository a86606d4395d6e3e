using Calibration.Contracts.V1;

namespace Calibration.Contracts.Client;

public sealed partial class CalibrationClient
{
    /// <summary>A verifier's signature on many records.</summary>
    public SubmissionService.SubmissionServiceClient Submissions => new(Invoker);

    /// <summary>The checking and approval of many records, and their summaries.</summary>
    public SigningService.SigningServiceClient Signing => new(Invoker);

    /// <summary>The most records that one call signs.</summary>
    internal const int LongestSigningList = 200;

    /// <summary>Signs a list of any length: in parts, and again for those records that a call had no time left for.</summary>
    internal static async Task<SignManyResponse> SignAllAsync(
        SignManyRequest request,
        Func<SignManyRequest, Task<SignManyResponse>> sign
    )
    {
        var all = new SignManyResponse();
        while (all.Outcomes.Count < request.Records.Count)
        {
            var part = await sign(
                new()
                {
                    RequestId = request.RequestId,
                    Credential = request.Credential,
                    Records = { request.Records.Skip(all.Outcomes.Count).Take(LongestSigningList) },
                }
            );

            // A call always reaches its first record, so this ends.
            all.Outcomes.Add(part.Outcomes.TakeWhile(outcome => outcome.Refusal?.Reason != SigningRefusals.NotReached));
        }

        return all;
    }

    /// <summary>The records that wait for a signature, and whose work a recall puts in doubt.</summary>
    internal async Task<List<ReviewSummary>> ReviewsInDoubtAsync(string recallId)
    {
        var (all, token) = (new List<ReviewSummary>(), "");
        do
        {
            var page = await Signing.ListReviewSummariesAsync(new() { RecallId = recallId, PageToken = token });
            all.AddRange(page.Summaries);
            token = page.NextPageToken;
        } while (token.Length > 0);
        return all;
    }
}
