using Stage = Calibration.Contracts.V1.Verification.Types.State;

namespace Calibration.Acquisition.Verifications;

/// <summary>Appends what the other services did with a record, so that its one stream tells the whole story.</summary>
internal sealed class Outcomes
    : IFactHandler<VerificationEvaluated>,
        IFactHandler<ReviewReturned>,
        IFactHandler<DocumentIssued>,
        IFactHandler<DocumentWithdrawn>
{
    /// <summary>Review is asked for from here, so that checker and approver sign a hash that covers the result.</summary>
    public async Task HandleAsync(VerificationEvaluated fact, UnitOfWork work)
    {
        var stream = await LoadAsync(fact.Origin, work);
        if (
            stream.State is { Progress.Stage: Stage.Submitted, Submitted.Version: var version }
            && version == fact.Origin.StreamVersion
        )
        {
            stream.Append(new RecordEvaluated(version, fact.Evaluation));
            if (stream.State.Progress.Stage == Stage.InReview)
            {
                work.Publish(
                    new ReviewRequested { Origin = stream.Origin(), Submission = stream.State.ToSubmission() }
                );
            }
        }
    }

    public async Task HandleAsync(ReviewReturned fact, UnitOfWork work)
    {
        var stream = await LoadAsync(fact.Origin, work);
        if (
            stream.State is { Progress.Stage: Stage.InReview, Evaluated.Version: var version }
            && version == fact.SubmissionVersion
        )
        {
            stream.Append(new RecordReturned(fact.Reason, fact.Checker));
        }
    }

    public async Task HandleAsync(DocumentIssued fact, UnitOfWork work) =>
        NoteIssue(await LoadAsync(fact.Origin, work), fact.Document, work);

    public async Task HandleAsync(DocumentWithdrawn fact, UnitOfWork work)
    {
        var stream = await LoadAsync(fact.Origin, work);
        NoteIssue(stream, fact.Document, work);
        if (!stream.State!.Documents[fact.Document.Id])
        {
            work.Actor = fact.Origin.Actor;
            stream.Append(
                new WithdrawalNoted(
                    fact.Document.Id,
                    fact.Document.Number,
                    fact.Document.WithdrawalReason,
                    fact.Replace
                )
            );
        }
    }

    // A withdrawal may overtake the issue. The history is the same either way.
    private static void NoteIssue(Loaded<VerificationState> stream, Document document, UnitOfWork work)
    {
        if (!stream.State!.Documents.ContainsKey(document.Id))
        {
            var issued = document.Clone();
            (issued.Status, issued.WithdrawalReason, issued.WithdrawalTime, issued.ReplacedBy) = (
                Document.Types.Status.Valid,
                "",
                null,
                ""
            );
            work.Actor = document.Approver.Signer;
            stream.Append(new IssueNoted(issued));
        }
    }

    private static async Task<Loaded<VerificationState>> LoadAsync(FactOrigin origin, UnitOfWork work) =>
        await work.LoadAsync<VerificationState>(origin.StreamId) is { State: not null } stream
            ? stream
            : throw new InvalidDataException($"There is no verification {origin.StreamId}.");
}
