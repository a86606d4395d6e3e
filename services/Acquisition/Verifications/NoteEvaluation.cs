using Stage = Calibration.Contracts.V1.Verification.Types.State;

namespace Calibration.Acquisition.Verifications;

/// <summary>Appends a result. Review is asked for from here, so that checker and approver sign a hash that covers it.</summary>
internal sealed class NoteEvaluation : IFactHandler<VerificationEvaluated>
{
    /// <summary>Nothing, unless it is the result that the verification waits for.</summary>
    public static RecordEvaluated[] Decide(VerificationEvaluated fact, VerificationState state) =>
        state.Progress.Stage == Stage.Submitted && state.Submitted?.Version == fact.Origin.StreamVersion
            ? [new(fact.Origin.StreamVersion, fact.Evaluation)]
            : [];

    public async Task HandleAsync(VerificationEvaluated fact, UnitOfWork work)
    {
        var stream = await work.SubjectAsync<VerificationState>(fact.Origin);
        var events = Decide(fact, stream.State!);
        stream.Append(events);
        if (events.Length == 0)
        {
            return;
        }

        if (stream.State!.Progress.Stage == Stage.InReview)
        {
            work.Publish(new ReviewRequested { Origin = stream.Origin(), Submission = stream.State.ToSubmission() });
        }
        else
        {
            work.PublishProgress(stream);
        }
    }
}
