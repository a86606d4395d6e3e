using Stage = Calibration.Contracts.V1.Verification.Types.State;

namespace Calibration.Acquisition.Verifications;

/// <summary>Where a verification is on its way.</summary>
/// <param name="Reason">Why it was returned, withdrawn or abandoned.</param>
public sealed record Progress(Stage Stage, string Reason = "", string DocumentId = "", string DocumentNumber = "")
{
    public static readonly Progress Opened = new(Stage.Open);

    public Progress After(object data) =>
        data switch
        {
            RecordSubmitted => this with { Stage = Stage.Submitted, Reason = "" },
            RecordEvaluated evaluated => this with
            {
                Stage = evaluated.Evaluation.Verdict == Verdict.Invalid ? Stage.Open : Stage.InReview,
            },
            RecordReturned returned => this with { Stage = Stage.Open, Reason = returned.Reason },
            IssueNoted issued => new(Stage.Issued, "", issued.Document.Id, issued.Document.Number),
            DocumentWithdrawalNoted withdrawn => this with
            {
                Stage = withdrawn.Replace ? Stage.Open : Stage.Withdrawn,
                Reason = withdrawn.Reason,
            },
            VerificationAbandoned abandoned => this with { Stage = Stage.Abandoned, Reason = abandoned.Reason },
            _ => this,
        };
}
