using System.Security.Cryptography;
using Calibration.Certification.Numbers;
using Calibration.Cli.Work;
using Calibration.Contracts.V1;
using Grpc.Core;
using static Calibration.Contracts.Client.CalibrationClient;
using Record = Calibration.Contracts.V1.Record;
using Stage = Calibration.Contracts.V1.Verification.Types.State;
using Status = Calibration.Contracts.V1.Document.Types.Status;

namespace Calibration.Services.Tests.Certificates;

public sealed class DocumentTests(Systems systems)
{
    [Theory]
    [InlineData("", "JD2026-9F3A-00007")]
    [InlineData("压字{year}第{seq}号", "压字2026第7号")]
    [InlineData("{seq:3}/{kind}", "007/JD")]
    [InlineData("JD{year}", null)]
    [InlineData("{seq}{seq}", null)]
    [InlineData("{month}{seq}", null)]
    [InlineData("{seq:0}", null)]
    [InlineData("{seq}\n", null)]
    public void A_number_follows_its_pattern(string pattern, string? number) =>
        Assert.Equal(
            number,
            NumberPattern
                .Parse(pattern)
                ?.For(Document.Types.Kind.Certificate, new(2026, 3, 12), "lab_01a29f3a")
                .Number(7)
        );

    [Fact]
    public async Task Numbers_have_no_gap_or_repeat_with_fifty_approvals_at_once_retries_and_a_rebuild()
    {
        await using var system = await systems.StartAsync(options => options);
        var lab = await system.NewLabAsync();
        await lab.Administrator.Client.Documents.SetDocumentSettingsAsync(
            new()
            {
                RequestId = NewRequestId(),
                Settings = new() { NumberPattern = "N{seq:3}" },
            }
        );
        var record = LabWork.Case("red-oil-annex-c");
        await lab.RegisterAsync(record);
        var reviews = await Task.WhenAll(
            Enumerable
                .Range(0, 51)
                .Select(async _ =>
                    await lab.CheckAsync((await lab.SubmitAsync(await lab.OpenAsync(record, register: false))).Id)
                )
        );

        var approvals = reviews.Take(50).Select(review => review.SignatureWith(lab.Approver.Password)).ToList();
        var documents = await Task.WhenAll(
            approvals
                .Concat(approvals.Take(10))
                .Select(approval => lab.Approver.Client.Reviews.ApproveReviewAsync(approval).ResponseAsync)
        );
        await Refused.WithAsync(
            "WRONG_STAGE",
            lab.Approver.Client.Reviews.ApproveReviewAsync(reviews[0].SignatureWith(lab.Approver.Password))
        );

        Assert.Equal(
            Enumerable.Range(1, 50).Select(count => $"N{count:000}"),
            documents.Take(50).Select(document => document.Number).Order()
        );
        Assert.Equal(documents.Take(10), documents.Skip(50));

        var listed = await lab.Reader.Client.Documents.ListDocumentsAsync(new());
        await Sql.ExecuteAsync(system.ConnectionString, "delete from certification.mt_doc_document");
        await system.Deployment.Part("certification").StopAsync();
        (await Calib.RunAsync(system.OperatorEnvironment, "rebuild", "certification")).Succeeded();
        await system.Deployment.Part("certification").StartAsync(CancellationToken.None);
        Assert.Equal(listed, await lab.Reader.Client.Documents.ListDocumentsAsync(new()));
        Assert.Equal(
            "N051",
            (
                await lab.Approver.Client.Reviews.ApproveReviewAsync(reviews[50].SignatureWith(lab.Approver.Password))
            ).Number
        );
    }

    [Fact]
    public async Task A_withdrawn_document_is_kept_and_its_replacement_cites_it()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var old = await lab.IssueAsync(LabWork.Case("red-oil-annex-c"));
        var pdf = await lab.Reader.Client.Documents.DownloadDocumentAsync(new() { Document = old.Id });
        Assert.Equal(Status.Valid, (await StatusAsync(lab, old)).Status);

        await lab.WithdrawAsync(old, "地点写错", replace: true);
        Assert.Equal(Status.Withdrawn, (await StatusAsync(lab, old)).Status);
        await Refused.WithAsync("WITHDRAWN_ALREADY", lab.WithdrawAsync(old, "再次"));
        await lab.InStateAsync(old.VerificationId, Stage.Open);
        await lab.RecordAsync(old.VerificationId, new() { Place = "压力实验室 305" }, "地点写错");
        var key = await lab.Administrator.Client.Documents.RotateSealKeyAsync(new() { RequestId = NewRequestId() });
        var replacement = await lab.IssueAsync(old.VerificationId);

        Assert.Equal((old.Number, key.SealSha256), (replacement.Replaces, replacement.SealSha256));
        Assert.NotEqual(old.Number, replacement.Number);
        Assert.NotEqual(old.SealSha256, replacement.SealSha256);
        var status = await StatusAsync(lab, old);
        Assert.Equal(
            (Status.Replaced, replacement.Number, Convert.ToHexStringLower(SHA256.HashData(pdf.Content.Span))),
            (status.Status, status.ReplacedBy, status.PdfSha256)
        );
        Assert.Equal(pdf, await lab.Reader.Client.Documents.DownloadDocumentAsync(new() { Document = old.Number }));
        Assert.Equal(
            replacement,
            await lab.Reader.Client.Documents.GetDocumentAsync(new() { Document = old.VerificationId })
        );

        await lab.WithdrawAsync(replacement, "器具报废");
        await lab.InStateAsync(old.VerificationId, Stage.Withdrawn);
    }

    [Fact]
    public async Task A_certificate_past_its_last_day_is_expired_and_a_swapped_file_is_not_served()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var document = await lab.IssueAsync(new Record(LabWork.Case("jjg882-annex-d")) { Date = "2024-03-12" });
        await Sql.ExecuteAsync(
            lab.System.ConnectionString,
            $"update certification.files set content = content || 'x' where sha256 = '{document.PdfSha256}'"
        );

        Assert.Equal(Status.Expired, (await StatusAsync(lab, document)).Status);
        Assert.Equal(
            StatusCode.DataLoss,
            (
                await Refused.ByAsync(
                    lab.Reader.Client.Documents.DownloadDocumentAsync(new() { Document = document.Id })
                )
            ).Code
        );
        await Refused.WithAsync(
            "CODE_NOT_FOUND",
            lab.System.Client.Documents.GetPublicStatusAsync(new() { Code = document.Number })
        );
    }

    [Fact]
    public async Task Settings_that_would_stop_an_issue_are_refused_by_field()
    {
        var documents = (await (await systems.EmbeddedAsync()).NewLabAsync()).Administrator.Client.Documents;
        (DocumentSettings Settings, string Field)[] bad =
        [
            (new() { NumberPattern = "JD{year}" }, "settings.numberPattern"),
            (new() { Issuer = "\U0001FAE0" }, "settings.issuer"),
            (new() { Logo = Google.Protobuf.ByteString.CopyFromUtf8("<svg/>") }, "settings.logo"),
        ];

        foreach (var (settings, field) in bad)
        {
            Assert.Equal(
                field,
                Assert
                    .Single(
                        (
                            await Refused.ByAsync(
                                documents.SetDocumentSettingsAsync(
                                    new() { RequestId = NewRequestId(), Settings = settings }
                                )
                            )
                        ).Fields
                    )
                    .Field
            );
        }

        Assert.Equal(new(), await documents.GetDocumentSettingsAsync(new()));
    }

    [Fact]
    public async Task A_failed_check_in_service_is_a_check_report()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var record = LabWork.Case("jjg882-rounds-to-fail");
        record.Kind = Record.Types.Kind.InService;

        var report = await lab.IssueAsync(record);

        Assert.Equal(
            (Document.Types.Kind.CheckReport, Verdict.Fail, "JC"),
            (report.Kind, report.Verdict, report.Number[..2])
        );
    }

    private static async Task<PublicStatus> StatusAsync(TestLab lab, Document document) =>
        await lab.System.Client.Documents.GetPublicStatusAsync(new() { Code = document.StatusUrl.Split('/')[^1] });
}
