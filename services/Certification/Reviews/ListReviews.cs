using Calibration.Certification.Issues;
using Grpc.Core;
using Marten;
using Stage = Calibration.Contracts.V1.Review.Types.State;

namespace Calibration.Certification.Reviews;

/// <summary>What lists show of a review: all but the readings and results.</summary>
public sealed record ReviewRow(string Id, ReviewState Review) : IState<ReviewRow>
{
    public Stage Stage => Review.Stage;

    public string Procedure => Review.Submission.Record.Procedure;

    /// <summary>Those who may give no further signature.</summary>
    public string[] Involved =>
        [
            .. Review.Submission.RecorderIds,
            .. Review.Checker is { } checker ? [checker.Signer.Id] : Array.Empty<string>(),
        ];

    public static ReviewRow? After(ReviewRow? state, EventEnvelope envelope) =>
        ReviewState.After(state?.Review, envelope) is { } review
            ? new(envelope.StreamId, review with { Submission = Brief(review.Submission) })
            : null;

    internal static Submission Brief(Submission submission)
    {
        var brief = submission.Clone();
        brief.Record.ClearBody();
        brief.Record.Environment = null;
        brief.Record.Definition?.Text = "";
        brief.Evaluation = new() { Verdict = submission.Evaluation.Verdict };
        brief.Corrections.Clear();
        return brief;
    }
}

internal sealed class ReviewRows : IServiceModule
{
    public void Configure(StoreOptions store)
    {
        store.Indexes<ReviewRow>("Lab Stage Id");
        store.Snapshot<ReviewRow>(
            "review",
            typeof(SubmissionReceived),
            typeof(SubmissionChecked),
            typeof(SubmissionReturned),
            typeof(Issued),
            typeof(Withdrawn)
        );
    }
}

internal sealed partial class ReviewApi
{
    public override async Task<ListReviewsResponse> ListReviews(ListReviewsRequest request, ServerCallContext context)
    {
        var (page, next) = await PageAsync(request, waitingOnly: false, context);
        return new() { Reviews = { page.Select(row => row.Review.ToMessage(journal.Now)) }, NextPageToken = next };
    }

    /// <param name="waitingOnly">True for those alone that wait for anybody's signature.</param>
    internal async Task<(IEnumerable<ReviewRow> Page, string Next)> PageAsync(
        ListReviewsRequest request,
        bool waitingOnly,
        ServerCallContext context
    )
    {
        var (caller, now) = (context.Caller(), journal.Now);
        var toCheck = caller.Roles.Contains(Role.Checker) ? Stage.ToCheck : Stage.Unspecified;
        var toApprove = caller.Roles.Contains(Role.Approver) ? Stage.ToApprove : Stage.Unspecified;
        string[] procedures =
        [
            .. caller
                .Authorisations.Select(authorisation => authorisation.Procedure)
                .Where(procedure => caller.IsAuthorised(procedure, now)),
        ];
        var person = caller.PersonId;

        await using var session = journal.Query(context.LabId());
        return await session
            .Query<ReviewRow>()
            .WhereIf(request.State != Stage.Unspecified, row => row.Stage == request.State)
            .WhereIf(waitingOnly, row => row.Stage == Stage.ToCheck || row.Stage == Stage.ToApprove)
            .WhereIf(request.WaitingForMe, row =>
                (row.Stage == toCheck || row.Stage == toApprove)
                && row.Procedure.IsOneOf(procedures)
                && !row.Involved.Contains(person)
            )
            .NewestAsync(row => row.Id, request.PageSize, request.PageToken);
    }
}
