using Calibration.Cli.Work;
using Calibration.Contracts.V1;
using Grpc.Core;
using static Calibration.Contracts.Client.CalibrationClient;
using Stage = Calibration.Contracts.V1.Verification.Types.State;

namespace Calibration.Services.Tests.Certificates;

public sealed class ReviewTests(Systems systems) : IAsyncLifetime
{
    private TestLab lab = null!;
    private string id = "";

    public async ValueTask InitializeAsync()
    {
        lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        id = await lab.OpenAsync(LabWork.Case("jjg882-annex-d"));
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    [Fact]
    public async Task Nobody_who_recorded_or_checked_a_record_can_give_its_next_signature()
    {
        var (recorder, both) = (
            await lab.AddAsync(Role.Verifier, Role.Checker),
            await lab.AddAsync(Role.Checker, Role.Approver)
        );
        await recorder.Client.Verifications.RecordReadingsAsync(
            new()
            {
                RequestId = NewRequestId(),
                VerificationId = id,
                Readings = new() { Remarks = "协助" },
            }
        );
        await lab.SubmitAsync(id);
        var review = await both.Client.ReviewAsync(id);

        Assert.Equal(
            (0, 1, 0),
            (await WaitingAsync(recorder), await WaitingAsync(both), await WaitingAsync(lab.Approver))
        );
        await Refused.WithAsync(
            "SAME_PERSON",
            recorder.Client.Reviews.CheckReviewAsync(review.SignatureWith(recorder.Password))
        );
        await Refused.WithAsync(
            "WRONG_STAGE",
            lab.Approver.Client.Reviews.ApproveReviewAsync(review.SignatureWith(lab.Approver.Password))
        );
        await both.Client.Reviews.CheckReviewAsync(review.SignatureWith(both.Password));
        await Refused.WithAsync(
            "SAME_PERSON",
            both.Client.Reviews.ApproveReviewAsync(review.SignatureWith(both.Password))
        );
        Assert.Equal((0, 1), (await WaitingAsync(both), await WaitingAsync(lab.Approver)));

        static async Task<int> WaitingAsync(Contracts.Client.StaffAccount account) =>
            (await account.Client.Reviews.ListReviewsAsync(new() { WaitingForMe = true })).Reviews.Count;
    }

    [Fact]
    public async Task A_signature_needs_the_signers_own_password_and_authorisation()
    {
        await lab.SubmitAsync(id);
        var review = await lab.Checker.Client.ReviewAsync(id);
        await Refused.WithAsync(
            "CREDENTIAL_WRONG",
            lab.Checker.Client.Reviews.CheckReviewAsync(review.SignatureWith(lab.Verifier.Password))
        );

        await lab.Administrator.Client.Identity.WithdrawAuthorisationAsync(
            new()
            {
                RequestId = NewRequestId(),
                PersonId = lab.Checker.Person.Id,
                Procedure = review.Submission.Record.Procedure,
                Reason = "考核未通过",
            }
        );

        await Refused.WithAsync("NOT_AUTHORISED", lab.CheckAsync(id));
    }

    [Fact]
    public async Task A_signature_on_what_was_seen_before_a_return_is_void()
    {
        await lab.SubmitAsync(id);
        var seen = await lab.CheckAsync(id);
        await lab.Approver.Client.Reviews.ReturnReviewAsync(
            new()
            {
                RequestId = NewRequestId(),
                VerificationId = id,
                Reason = "湿度存疑",
            }
        );
        await lab.InStateAsync(id, Stage.Open);
        await lab.RecordAsync(id, new() { Environment = new() { HumidityPercent = 61 } }, "抄错");
        await lab.SubmitAsync(id);
        var again = await lab.Approver.Client.ReviewAsync(id);

        Assert.Equal(
            (Review.Types.State.ToCheck, null, "抄错"),
            (again.State, again.Checker, Assert.Single(again.Submission.Corrections).Reason)
        );
        Assert.Equal(
            StatusCode.Aborted,
            (
                await Refused.WithAsync(
                    "RECORD_CHANGED",
                    lab.Checker.Client.Reviews.CheckReviewAsync(seen.SignatureWith(lab.Checker.Password))
                )
            ).Code
        );
        Assert.StartsWith(
            "%PDF",
            (await lab.Checker.Client.Reviews.GetDraftAsync(new() { VerificationId = id })).Content.ToStringUtf8(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_character_that_no_font_has_stops_the_review_and_is_named()
    {
        await lab.RecordAsync(id, new() { Remarks = "\U0001FAE0" });
        await lab.SubmitAsync(id);

        Assert.Equal(
            "record.remarks",
            Assert.Single((await Refused.WithAsync("UNPRINTABLE", lab.CheckAsync(id))).Fields).Field
        );
    }
}
