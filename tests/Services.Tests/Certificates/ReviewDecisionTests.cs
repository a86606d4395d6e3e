using Calibration.Certification.Issues;
using Calibration.Certification.Numbers;
using Calibration.Certification.Reviews;
using Calibration.Certification.Settings;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Google.Protobuf;
using static Calibration.Services.Tests.Verifications.DecisionBench;
using Stage = Calibration.Contracts.V1.Review.Types.State;

namespace Calibration.Services.Tests.Certificates;

public sealed class ReviewDecisionTests
{
    private static readonly SignReviewRequest Seen = new() { ContentHash = "seen" };

    private readonly Submission submission = new()
    {
        Version = 9,
        ContentHash = Seen.ContentHash,
        Record = LabWork.Case("jjg882-annex-d"),
        Evaluation = Evaluator.Evaluate(LabWork.Case("jjg882-annex-d")),
        RecorderIds = { "verifier" },
    };

    private ReviewState ToCheck => new(Stage.ToCheck, submission, null, "", []);

    private ReviewState ToApprove =>
        ToCheck with
        {
            Stage = Stage.ToApprove,
            Checker = new() { Signer = new() { Id = "checker" } },
        };

    [Fact]
    public void Checker_and_approver_are_two_more_people_who_sign_what_they_saw_in_turn()
    {
        Assert.Equal("seen", CheckReviewDecision.Decide(Seen, ToCheck, Person("checker"), Now).Checker.Hash);
        Assert.Equal("approver", ApproveReviewDecision.Decide(Seen, ToApprove, Person("approver"), Now).Signer.Id);
        IsRefused("SAME_PERSON", () => CheckReviewDecision.Decide(Seen, ToCheck, Person("verifier"), Now));
        IsRefused("SAME_PERSON", () => ApproveReviewDecision.Decide(Seen, ToApprove, Person("checker"), Now));
        IsRefused("WRONG_STAGE", () => ApproveReviewDecision.Decide(Seen, ToCheck, Person("approver"), Now));
        IsRefused("RECORD_CHANGED", () => CheckReviewDecision.Decide(new(), ToCheck, Person("checker"), Now));
    }

    [Fact]
    public void An_earlier_versions_result_is_approved_only_while_it_holds_and_is_printed_with_todays_warnings()
    {
        var today = submission.Evaluation.Clone();
        submission.Evaluation.CalculationVersion = "0";
        submission.Evaluation.Warnings.Add(new Finding { Id = "dropped" });

        Assert.Equal(today, ToApprove.PresentEvaluation());
        Assert.NotNull(ApproveReviewDecision.Decide(Seen, ToApprove, Person("approver"), Now));

        submission.Record.Environment.TemperaturesC[0] = 35;
        IsRefused("RESULT_OUTDATED", () => ApproveReviewDecision.Decide(Seen, ToApprove, Person("approver"), Now));
        Assert.Equal(new("重做"), ReturnReviewDecision.Decide(new() { Reason = "重做" }, ToApprove));
    }

    [Fact]
    public void A_printed_number_is_taken_only_while_it_is_the_next()
    {
        var third = new NumberTaken(3, "N3", "doc");

        Assert.Equal(third, ApproveReviewDecision.Take(third, new(2)));
        IsRefused("NUMBER_OVERTAKEN", () => ApproveReviewDecision.Take(third, new(3)));
    }

    [Fact]
    public void An_overtaken_submission_is_ignored_and_only_the_standing_document_is_withdrawn()
    {
        var document = new Document { Id = "doc" };
        var issued = ReviewState.After(ToApprove, Envelope(new Issued(document, "", "", "UTC", null), 3))!;

        var withdrawal = WithdrawDocumentDecision.Decide(new() { Reason = "有误" }, document, issued);

        Assert.Empty(ReceiveSubmission.Decide(new() { Submission = submission }, issued));
        IsRefused("WRONG_STAGE", () => ReturnReviewDecision.Decide(new(), issued));
        IsRefused("WITHDRAWN_ALREADY", () =>
            WithdrawDocumentDecision.Decide(new(), document, ReviewState.After(issued, Envelope(withdrawal, 4))!)
        );
    }

    [Fact]
    public void Settings_without_a_mark_keep_it_and_an_empty_one_removes_it()
    {
        var marked = new LabSettings(new(new(), null, null, "mark"), null);

        Assert.Empty(SetDocumentSettingsDecision.Decide(new(), marked));
        Assert.Null(
            Assert
                .Single(SetDocumentSettingsDecision.Decide(new() { AccreditationMark = ByteString.Empty }, marked))
                .AccreditationMarkSha256
        );
    }

    [Fact]
    public void Only_an_administrator_sets_anothers_handwriting()
    {
        var request = new SetHandwritingRequest { PersonId = "approver" };

        Assert.Equal("checker", SetHandwritingDecision.PersonOf(new(), Person("checker")));
        Assert.Equal("approver", SetHandwritingDecision.PersonOf(request, new() { Roles = { Role.Administrator } }));
        IsRefused("OTHERS_HANDWRITING", () => SetHandwritingDecision.PersonOf(request, Person("checker")));
    }

    [Fact]
    public void An_invalid_record_has_no_preview() =>
        IsRefused("NO_DOCUMENT", () => PreviewDocumentDecision.Decide(LabWork.Case("jjg882-too-few")));

    private Caller Person(string id) => Signer(id, submission.Record.Procedure);
}
