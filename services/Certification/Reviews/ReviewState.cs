using System.Collections.Immutable;
using Calibration.Certification.Issues;
using Calibration.ServiceDefaults.Replaying;
using Google.Protobuf.WellKnownTypes;
using Stage = Calibration.Contracts.V1.Review.Types.State;

namespace Calibration.Certification.Reviews;

[Event("review_requested")]
public sealed record SubmissionReceived(Submission Submission);

[Event("review_checked")]
public sealed record SubmissionChecked(Signature Checker);

/// <summary>The signatures so far are void.</summary>
[Event("review_returned")]
public sealed record SubmissionReturned(string Reason);

/// <summary>The review of one verification, whose id its stream has, and the documents that came of it.</summary>
public sealed record ReviewState(
    Stage Stage,
    Submission Submission,
    Signature? Checker,
    string Reason,
    ImmutableList<DocumentRow> Documents
) : IState<ReviewState>
{
    public static ReviewState? After(ReviewState? state, EventEnvelope envelope) =>
        (state, envelope.Data) switch
        {
            (_, SubmissionReceived received) => new(
                Stage.ToCheck,
                received.Submission,
                null,
                "",
                state?.Documents ?? []
            ),
            (null, _) => null,
            (_, SubmissionChecked signed) => state with { Stage = Stage.ToApprove, Checker = signed.Checker },
            (_, SubmissionReturned returned) => state with
            {
                Stage = Stage.Returned,
                Checker = null,
                Reason = returned.Reason,
            },
            (_, Issued issued) => state with
            {
                Stage = Stage.Issued,
                Documents = state.DocumentsAfter(envelope).Add(DocumentRow.Of(issued)),
            },
            (_, Withdrawn withdrawn) => state with
            {
                Stage = Stage.Withdrawn,
                Reason = withdrawn.Reason,
                Documents = state.DocumentsAfter(envelope),
            },
            _ => state,
        };

    public Review ToMessage(DateTimeOffset now) =>
        new()
        {
            State = Stage,
            Submission = Submission,
            Checker = Checker,
            Reason = Reason,
            Documents = { Documents.Select(row => row.At(now)) },
        };

    internal bool Waits() => Stage is Stage.ToCheck or Stage.ToApprove;

    /// <summary>What the register must bear out before the document is issued.</summary>
    internal ConfirmStandardsRequest Cited() =>
        new()
        {
            Record = Submission.Record,
            Standards = { Submission.Standards },
            InstrumentId = Submission.InstrumentId,
        };

    /// <summary>The signature that the review waits for, if this person may give it on what they saw.</summary>
    internal Signature Sign(Stage awaited, Caller signer, string contentHash, DateTimeOffset now)
    {
        RequireStage(awaited);
        if (contentHash != Submission.ContentHash)
        {
            throw Refuse.Aborted("contentHash", "record_changed");
        }

        if (Submission.RecorderIds.Contains(signer.PersonId) || Checker?.Signer.Id == signer.PersonId)
        {
            throw Refuse.Denied("same_person");
        }

        signer.RequireAuthorisation(Submission.Record.Procedure, now);
        PresentEvaluation();
        return new()
        {
            Signer = signer.Actor(),
            Time = Timestamp.FromDateTimeOffset(now),
            Hash = contentHash,
        };
    }

    /// <summary>The result under today's rules, if another version of the calculation gave it.</summary>
    internal ReplayedResult? Replay() =>
        Submission.Evaluation.IsOfThisVersion() ? null : ResultReplay.Of(Submission.Record, Submission.Evaluation);

    /// <summary>The result that the document is printed from: the signed verdict and figures, with today's warnings.</summary>
    /// <exception cref="RefusalException">Today's rules give another verdict or other figures, or cannot use the record.</exception>
    internal Evaluation PresentEvaluation()
    {
        var replay = Replay();
        if (replay is { Differences.Count: > 0 })
        {
            throw Refuse.Precondition(
                "verificationId",
                "result_outdated",
                replay.Recorded.CalculationVersion,
                replay.ReasonText()
            );
        }

        return replay?.Recomputed ?? Submission.Evaluation;
    }

    internal void RequireStage(params Stage[] allowed)
    {
        if (!allowed.Contains(Stage))
        {
            throw Refuse.Precondition("verificationId", "wrong_stage", Texts.Get($"stage.{Stage}"));
        }
    }

    private ImmutableList<DocumentRow> DocumentsAfter(EventEnvelope envelope) =>
        Documents.ConvertAll(row => row.After(envelope));
}
