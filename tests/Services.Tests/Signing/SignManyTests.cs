using System.Text.Json.Nodes;
using Calibration.Cli.Work;
using Calibration.Contracts.V1;
using static Calibration.Services.Tests.Signing.SigningWork;
using Stage = Calibration.Contracts.V1.Verification.Types.State;

namespace Calibration.Services.Tests.Signing;

public sealed class SignManyTests(Systems systems) : IAsyncLifetime
{
    private TestLab lab = null!;

    public async ValueTask InitializeAsync() => lab = await (await systems.EmbeddedAsync()).NewLabAsync();

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    [Fact]
    public async Task At_each_level_a_record_that_cannot_be_signed_says_why_and_stops_no_other()
    {
        var ids = await lab.OpenAllAsync(Transmitter("T-1"), Transmitter("T-2"), Leaking("T-3"), Transmitter("T-4"));
        var submission = await lab.SubmissionOfAsync(ids);
        submission.Records.Insert(0, new() { VerificationId = "ver_none", Hash = "0" });
        await lab.RecordAsync(ids[1], new() { Remarks = "签字之前补记" });

        var submitted = await lab.Verifier.Client.Submissions.SubmitVerificationsAsync(submission);

        Assert.Equal(["VERIFICATION_NOT_FOUND", "", "RECORD_CHANGED", "", ""], submitted.Reasons());
        await lab.SubmitAllAsync(ids[1]);

        // A hash serves its own record alone.
        var check = await lab.Checker.SignatureOnAsync(ids);
        check.Records[1].Hash = check.Records[0].Hash;
        Assert.Equal(
            ["", "RECORD_CHANGED", "", ""],
            (await lab.Checker.Client.Signing.CheckReviewsAsync(check)).Reasons()
        );

        await lab.SuspendStandardOfAsync(ids[2]);
        var approval = await lab.Approver.SignatureOnAsync(ids);
        var approved = await lab.Approver.Client.Signing.ApproveReviewsAsync(approval);

        Assert.Equal(["", "WRONG_STAGE", "STANDARD_SUSPENDED", ""], approved.Reasons());
        Assert.Contains("暂停使用", approved.Outcomes[2].Refusal.MessageZh, StringComparison.Ordinal);
        Document[] documents = [approved.Outcomes[0].Document, approved.Outcomes[3].Document];
        Assert.Equal(["00001", "00002"], documents.Select(document => document.Number[^5..]));
        Assert.Equal(
            (submission.Records[4].Hash, approval.Records[3].Hash, approval.Records[3].Hash),
            (documents[1].Verifier.Hash, documents[1].Checker.Hash, documents[1].Approver.Hash)
        );

        await lab.InStateAsync(ids[3], Stage.Issued);
        var audit = await lab.Auditor.Client.Audit.ReplayHistoryAsync(new() { StreamId = ids[3] });
        Assert.True(audit is { Intact: true, Recomputes: true }, audit.ToString());
    }

    [Fact]
    public async Task A_wrong_password_or_a_malformed_list_signs_nothing()
    {
        var ids = await lab.OpenAllAsync(Transmitter("T-1"), Transmitter("T-2"));
        var (client, list) = (lab.Verifier.Client.Submissions, await lab.SubmissionOfAsync(ids));
        var tooMany = Enumerable
            .Range(0, 199)
            .Select(place => new RecordToSign { VerificationId = $"v{place}", Hash = "0" });

        await Refused.WithAsync(
            "CREDENTIAL_WRONG",
            client.SubmitVerificationsAsync(new(list) { Credential = lab.Checker.Password })
        );
        Assert.Equal("records", await FaultAsync(new() { RequestId = "empty", Credential = list.Credential }));
        Assert.Equal("records", await FaultAsync(new(list) { Records = { list.Records[0] } }));
        Assert.Equal("records", await FaultAsync(new(list) { Records = { tooMany } }));
        Assert.Equal(
            "records[2].hash",
            await FaultAsync(new(list) { Records = { new RecordToSign { VerificationId = "v" } } })
        );
        Assert.Equal(Stage.Open, (await lab.Reader.Client.VerificationAsync(ids[1])).State);

        // Another lab finds none of them.
        var other = (await lab.System.NewLabAsync()).Verifier;
        var answer = await other.Client.Submissions.SubmitVerificationsAsync(new(list) { Credential = other.Password });
        Assert.Equal(["VERIFICATION_NOT_FOUND", "VERIFICATION_NOT_FOUND"], answer.Reasons());

        async Task<string> FaultAsync(SignManyRequest request) =>
            Assert.Single((await Refused.ByAsync(client.SubmitVerificationsAsync(request))).Fields).Field;
    }

    [Fact]
    public async Task A_list_that_was_cut_off_and_is_sent_again_twice_at_once_issues_nothing_twice()
    {
        var ids = await lab.OpenAllAsync([.. Enumerable.Range(1, 4).Select(place => Transmitter($"T-{place}"))]);
        await lab.SubmitAllAsync(ids);
        await lab.CheckAllAsync(ids);
        var (client, list) = (lab.Approver.Client, await lab.Approver.SignatureOnAsync(ids));
        using (client.Signing.ApproveReviewsAsync(list))
        {
            await Eventually.ReadAsync(IssuedAsync, issued => issued.Count > 0);
        }

        var repeats = await Task.WhenAll(
            client.Signing.ApproveReviewsAsync(list).ResponseAsync,
            client.Signing.ApproveReviewsAsync(list).ResponseAsync
        );

        Assert.Equal(repeats[0], repeats[1]);
        Assert.Equal(
            [("T-1", "00001"), ("T-2", "00002"), ("T-3", "00003"), ("T-4", "00004")],
            repeats[0].Outcomes.Select(outcome => (outcome.Document.Serial, outcome.Document.Number[^5..]))
        );
        Assert.Equal(4, (await IssuedAsync()).Count);

        async Task<IReadOnlyList<Document>> IssuedAsync() =>
            (await client.Documents.ListDocumentsAsync(new())).Documents;
    }

    [Fact]
    public async Task A_recall_has_the_records_in_review_and_does_not_wait_for_a_withdrawn_document()
    {
        var ids = await lab.OpenAllAsync(Transmitter("T-1"), Transmitter("T-2"), Transmitter("T-3"), Leaking("T-4"));
        var (kept, withdrawn) = (await lab.IssueAsync(ids[0]), await lab.IssueAsync(ids[1]));
        await lab.SubmitAllAsync(ids[2..]);
        var client = lab.Registrar.Client;

        var id = await lab.SuspendStandardOfAsync(ids[2]);
        await Eventually.ReadAsync(RecallAsync, recall => recall.OpenEntries == 2);
        await lab.WithdrawAsync(withdrawn, "标准器存疑");

        var waiting = Assert.Single(await client.ReviewsInDoubtAsync(id));
        Assert.Equal(
            (ids[2], "STANDARD_SUSPENDED"),
            (waiting.Review.Submission.VerificationId, waiting.Obstacle.Reason)
        );
        var counted = await Eventually.ReadAsync(RecallAsync, recall => recall.OpenEntries != 2);
        Assert.Equal((2, 1, 1), (counted.Entries, counted.OpenEntries, counted.Customers.Single().OpenEntries));
        var open = Assert.Single(
            (await client.Recalls.ListRecallEntriesAsync(new() { RecallId = id, OpenOnly = true })).Entries
        );
        Assert.Equal(kept.Id, open.Document.DocumentId);
        Assert.Equal(id, Assert.Single(await RecallsOfKeptAsync()).RecallId);

        await client.Recalls.DecideRecallEntryAsync(
            new()
            {
                RequestId = "stands",
                RecallId = id,
                EntryId = open.Id,
                Decision = RecallEntry.Types.Decision.Stands,
                Reason = "复核无误",
            }
        );
        Assert.True((await RecallAsync()).Closed);
        Assert.Empty(await RecallsOfKeptAsync());

        async Task<Recall> RecallAsync() => await client.Recalls.GetRecallAsync(new() { RecallId = id });

        async Task<IReadOnlyList<DocumentRecall>> RecallsOfKeptAsync() =>
            (await client.Recalls.ListDocumentRecallsAsync(new() { DocumentIds = { kept.Id } })).Recalls;
    }

    [Fact]
    public async Task The_commands_take_several_ids_and_end_with_2_if_any_is_refused()
    {
        var ids = await lab.OpenAllAsync(Transmitter("T-1"), Transmitter("T-2"));
        await lab.SubmitAllAsync(ids);
        using var folder = new TestFolder();

        var check = await RunAsync(lab.Checker, "check", ids[0], "ver_none", ids[1]);
        var approve = await RunAsync(lab.Approver, ["approve", .. ids, "--json"]);
        var document = await RunAsync(lab.Reader, ["document", .. ids, "no-such", "--out", folder.Root]);

        Assert.Equal(2, check.ExitCode);
        Assert.Matches(
            @"T-1.* is checked.*\nver_none is not signed: .*\n.*T-2.* is checked.*\n2 of 3 are signed",
            check.Output
        );
        Assert.Matches(@"T-2 .* 50 %", check.Error);
        Assert.Equal(
            ["T-1", "T-2"],
            JsonNode.Parse(approve.Succeeded())!["outcomes"]!
                .AsArray()
                .Select(each => (string?)each!["document"]!["serial"])
        );
        Assert.Equal((2, 6), (document.ExitCode, Directory.GetFiles(folder.Root).Length));
        Assert.StartsWith("no-such", document.Error, StringComparison.Ordinal);
    }

    private Task<CalibResult> RunAsync(Contracts.Client.StaffAccount account, params string[] arguments) =>
        Calib.RunAsync(
            new()
            {
                ["CALIB_URL"] = lab.System.Deployment.Url.AbsoluteUri,
                ["CALIB_TOKEN"] = account.Client.Token!,
                ["CALIB_PASSWORD"] = account.Password,
            },
            arguments
        );
}
