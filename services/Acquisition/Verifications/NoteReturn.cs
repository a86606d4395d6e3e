using Stage = Calibration.Contracts.V1.Verification.Types.State;

namespace Calibration.Acquisition.Verifications;

/// <summary>Opens a record again that its checker or approver has returned.</summary>
internal sealed class NoteReturn : IFactHandler<ReviewReturned>
{
    /// <summary>Nothing, unless it is of the submission that is in review.</summary>
    public static RecordReturned[] Decide(ReviewReturned fact, VerificationState state) =>
        state.Progress.Stage == Stage.InReview && state.Evaluated?.Version == fact.SubmissionVersion
            ? [new(fact.Reason, fact.Checker)]
            : [];

    public async Task HandleAsync(ReviewReturned fact, UnitOfWork work)
    {
        var stream = await work.SubjectAsync<VerificationState>(fact.Origin);
        var events = Decide(fact, stream.State!);
        stream.Append(events);
        if (events.Length > 0)
        {
            work.PublishProgress(stream);
        }
    }
}
