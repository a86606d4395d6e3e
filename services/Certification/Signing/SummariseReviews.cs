using Calibration.Certification.Reviews;
using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.ServiceDefaults.Signing;
using Grpc.Core;

namespace Calibration.Certification.Signing;

internal static class SummariseReviewDecision
{
    private const double LargestShare = 1000;

    /// <param name="clearance">What the register says of it; null if it waits for no signature.</param>
    public static ReviewSummary Decide(ReviewState review, Clearance? clearance, DateTimeOffset now)
    {
        var (evaluation, outdated) = PresentOf(review);
        var procedure = Procedures.Of(review.Submission.Record);
        var summary = new ReviewSummary
        {
            Review = (review with { Submission = ReviewRow.Brief(review.Submission) }).ToMessage(now),
            Failure =
                evaluation.Verdict == Verdict.Fail
                || evaluation.Conformity == Conformity.DoesNotConform
                || evaluation.Items.Any(item => item.Outcome == Item.Types.Outcome.Fail),
            Corrections = review.Submission.Corrections.Count,
            Warnings = { evaluation.Warnings },
            Untested = { evaluation.Untested.Select(Named) },
            Obstacle = outdated ?? clearance?.Refusal,
            RecallIds = { clearance?.RecallIds ?? [] },
        };
        var judged = evaluation.Items.Where(item =>
            item is { HasValue: true, HasLimit: true, Outcome: not Item.Types.Outcome.Unspecified }
        );
        if (judged.MaxBy(ShareOf) is { } worst)
        {
            var name = procedure.ItemName(worst.Id);
            summary.Worst = new()
            {
                Share = ShareOf(worst),
                Name = name.English,
                NameZh = name.Chinese,
            };
        }

        return summary;

        Finding Named(Item item)
        {
            var name = procedure.ItemName(item.Id);
            return new()
            {
                Id = item.Id,
                Clause = item.Clause,
                Message = name.English,
                MessageZh = name.Chinese,
            };
        }
    }

    /// <summary>How much of its limit an item uses: 1 on the limit, whether that is a greatest or a least value.</summary>
    public static double ShareOf(Item item)
    {
        var (used, allowed) = item.LimitIsMinimum ? (item.Limit, item.Value) : (Math.Abs(item.Value), item.Limit);
        if (allowed <= 0)
        {
            return used > allowed ? LargestShare : 0;
        }

        return Math.Min(used / allowed, LargestShare);
    }

    private static (Evaluation Evaluation, SigningRefusal? Outdated) PresentOf(ReviewState review)
    {
        try
        {
            return (review.Waits() ? review.PresentEvaluation() : review.Submission.Evaluation, null);
        }
        catch (RefusalException outdated)
        {
            return (review.Submission.Evaluation, outdated.Error.ToMessage());
        }
    }
}

internal sealed partial class SigningApi
{
    public override async Task<ReviewSummary> GetReviewSummary(GetReviewRequest request, ServerCallContext context) =>
        (await SummariseAsync([request.VerificationId], context))[0];

    public override async Task<ListReviewSummariesResponse> ListReviewSummaries(
        ListReviewSummariesRequest request,
        ServerCallContext context
    )
    {
        var ofRecall = request.RecallId.Length > 0;
        var filter = new ListReviewsRequest
        {
            State = request.State,
            WaitingForMe = request.WaitingForMe,
            PageSize = request.PageSize,
            PageToken = request.PageToken,
        };
        var (page, next) = await reviews.PageAsync(filter, waitingOnly: request.Waiting || ofRecall, context);
        var summaries = await SummariseAsync(page.Select(row => row.Id), context);
        return new()
        {
            Summaries = { summaries.Where(summary => !ofRecall || summary.RecallIds.Contains(request.RecallId)) },
            NextPageToken = next,
        };
    }

    // From the streams, since a list's rows hold no results.
    private async Task<List<ReviewSummary>> SummariseAsync(IEnumerable<string> ids, ServerCallContext context)
    {
        var states = new List<ReviewState>();
        foreach (var id in ids)
        {
            states.Add(await reviews.ReadAsync(id, context));
        }

        var cited = states.Where(state => state.Waits()).Select(state => state.Cited());
        var clearances = new Queue<Clearance>(await peers.ClearAsync(context.Caller().Lab, cited));
        return states.ConvertAll(state =>
            SummariseReviewDecision.Decide(state, state.Waits() ? clearances.Dequeue() : null, journal.Now)
        );
    }
}
