using Calibration.Services.Tests.Portal;
using static Calibration.Services.Tests.Signing.SigningWork;

namespace Calibration.Services.Tests.Signing;

public sealed class SigningPageTests(Systems systems, Chromium chromium)
{
    [Fact]
    public async Task A_checker_and_an_approver_each_sign_a_list_with_one_password_and_see_what_stops_the_rest()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var ids = await lab.OpenAllAsync(Warned("T-1"), Warned("T-2"), Warned("T-3"), Leaking("T-4"), Warned("T-5"));
        await lab.RecordAsync(ids[2], new() { Environment = new() { HumidityPercent = 61 } }, "抄错");
        await lab.SubmitAllAsync(ids);

        // A correction and a failure must be opened first.
        await using var checker = await chromium.SignInAsync(lab, lab.Checker, "/reviews");
        await checker.SeeAsync("125 %", ".beyond");
        await ChooseAllAsync(checker);
        await checker.SeeAsync("Sign as checker (3)");
        await checker.ShootAsync("reviews-to-check");
        await checker.GoAsync("/reviews/" + ids[2]);
        await checker.GoAsync("/reviews/" + ids[3]);
        await checker.ClickAsync("Sign as checker");
        await checker.SeeAsync("these items were not tested", "dialog");
        await checker.GoAsync("/reviews");
        await ChooseAllAsync(checker);
        await checker.ClickAsync("Sign as checker (5)");
        await checker.SeeAsync("T-4: It fails, and these items were not tested", "dialog");
        await checker.SeeAsync("(4 records)", ".acknowledgement");
        await checker.FillAsync("Your password", lab.Checker.Password);
        Assert.False(
            await checker.Page.EvaluateExpressionAsync<bool>("document.querySelector('dialog form').checkValidity()")
        );
        await checker.ShootAsync("reviews-dialog");
        await AcknowledgeAsync(checker);
        await checker.SaveAsync();
        await checker.SeeAsync("Checked, and waiting for an approver: 5.");

        // A suspension shows before anyone signs. A return comes while the dialog is open.
        await lab.SuspendStandardOfAsync(ids[3]);
        await using var approver = await chromium.SignInAsync(lab, lab.Approver, "/reviews/" + ids[3], "zh-CN");
        await approver.SeeAsync("暂停使用", ".notice.bad");
        Assert.DoesNotContain("批准签发", await approver.TextAsync(".page-header"), StringComparison.Ordinal);
        await approver.ShootAsync("review-stopped");
        await approver.GoAsync("/reviews");
        await approver.SeeAsync("不能签发", "tbody");
        await approver.SeeAsync("缺少：授权证书号、地址、电话", ".notice");
        await ChooseAllAsync(approver);
        await approver.ClickAsync("批准签发（3）");
        await approver.SeeAsync("缺少：授权证书号、地址、电话", "dialog");
        await lab.Checker.Client.Reviews.ReturnReviewAsync(
            new()
            {
                RequestId = "return",
                VerificationId = ids[1],
                Reason = "存疑",
            }
        );
        await AcknowledgeAsync(approver);
        await approver.AnswerAsync(null, ("本人密码", lab.Approver.Password));
        await approver.SeeAsync("已签发 2 份");
        await approver.SeeAsync("已退回检定员", ".unsigned");
        await approver.ShootAsync("reviews-approved");
        var documents = (await lab.Reader.Client.Documents.ListDocumentsAsync(new())).Documents;
        Assert.Equal(
            ["T-1", "T-5"],
            documents.OrderBy(each => each.Number, StringComparer.Ordinal).Select(each => each.Serial)
        );

        // A recall shows on the document, and lists the record that is still in review.
        var recall = await lab.SuspendStandardOfAsync(ids[2]);
        await Eventually.ReadAsync(
            () => lab.Reader.Client.Recalls.GetRecallAsync(new() { RecallId = recall }).ResponseAsync,
            found => found.Entries == 2
        );
        await approver.GoAsync("/documents/" + documents[0].Id);
        await approver.SeeAsync("追回中", ".page-header .badge.warning");
        await approver.GoneAsync(".page-header .badge.good");
        await approver.ShootAsync("document-recalled");
        await approver.ClickAsync("查看追回");
        await approver.SeeAsync("尚未签发的记录（1）");
        await approver.ShootAsync("recall-in-review");
    }

    private static Contracts.V1.Record Warned(string serial)
    {
        var record = Transmitter(serial);
        record.Place = "";
        return record;
    }

    private static async Task ChooseAllAsync(Tab tab) =>
        await (
            await tab.UntilAsync("the box that chooses all", "() => document.querySelector('th input:enabled')")
        ).EvaluateFunctionAsync("box => box.click()");

    private static Task<string> AcknowledgeAsync(Tab tab) =>
        tab.Page.EvaluateExpressionAsync<string>(
            "document.querySelectorAll('.acknowledgement').forEach(one => one.click())"
        );
}
