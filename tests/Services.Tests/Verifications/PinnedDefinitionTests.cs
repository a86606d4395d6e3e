using System.Text;
using Calibration.Cli.Auditing;
using Calibration.Cli.Reports;
using Calibration.Cli.Work;
using Calibration.Contracts.Client;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records;
using Calibration.Services.Tests.Audit;
using Google.Protobuf;
using static Calibration.Contracts.Client.CalibrationClient;
using Record = Calibration.Contracts.V1.Record;
using Stage = Calibration.Contracts.V1.Verification.Types.State;

namespace Calibration.Services.Tests.Verifications;

public sealed class PinnedDefinitionTests(Systems systems)
{
    private static readonly string First = DefinitionTemplates.Text("JJG 52-2013")!;
    private static readonly string Second = First + "\n# The second revision.\n";

    [Fact]
    public async Task A_verification_keeps_its_definition_through_corrections_a_return_and_a_replacement()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync(specimen: true);
        await StaffedLab.AdoptAsync(lab.Accounts, First);
        var record = LabWork.Case("jjg52-1.6mpa");
        record.Date = "";
        var id = await lab.OpenAsync(record);
        await StaffedLab.AdoptAsync(lab.Accounts, Second);
        var verifications = lab.Verifier.Client.Verifications;

        await Refused.WithAsync(
            "HEADING_DIFFERS",
            lab.RecordAsync(id, new() { Definition = DefinitionFile.Pin(Second) }, "换新版")
        );
        var again = new Indicator.Types.Reading(record.Indicator.Readings[1]) { Indication = 0.4, Untapped = 0.4 };
        await lab.RecordAsync(id, new() { Indicator = new() { Readings = { again } } }, "读错");
        await lab.SubmitAsync(id);
        await lab.CheckAsync(id);
        await lab.Approver.Client.Reviews.ReturnReviewAsync(
            new()
            {
                RequestId = NewRequestId(),
                VerificationId = id,
                Reason = "请核对表头",
            }
        );
        await lab.InStateAsync(id, Stage.Open);
        await verifications.CorrectHeadingAsync(
            new()
            {
                RequestId = NewRequestId(),
                VerificationId = id,
                Reason = "核对",
            }
        );
        await lab.WithdrawAsync(await lab.IssueAsync(id), "地点写错", replace: true);
        await lab.InStateAsync(id, Stage.Open);
        await lab.RecordAsync(id, new() { Place = "压力实验室 305" }, "地点写错");
        await lab.IssueAsync(id);

        var report = await (await lab.ExportAsync(id)).VerifyAsync();
        var printed = Encoding.UTF8.GetString(Report.TextOf(AuditReports.Of(report).Describe, Language.English));
        var history = await verifications.GetHistoryAsync(new() { VerificationId = id });
        var later = await lab.Reader.Client.VerificationAsync(await lab.OpenAsync(record, register: false));
        var pinned = DefinitionFile.Sha256(First);
        Assert.Empty(report.Findings);
        Assert.Equal(
            [(pinned, 1), (pinned, 1), (pinned, 1)],
            report.Results.Select(result => (result.DefinitionSha256, result.DefinitionRevision))
        );
        Assert.Contains(pinned, printed, StringComparison.Ordinal);
        Assert.Contains(pinned, history.Steps[0].Summary, StringComparison.Ordinal);
        Assert.Contains("0.4 MPa", history.Steps.First(step => step.Correction).Summary, StringComparison.Ordinal);
        Assert.Equal(Second, later.Record.Definition.Text);
    }

    [Fact]
    public async Task A_definition_that_was_changed_in_a_history_gives_no_result()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        await StaffedLab.AdoptAsync(lab.Accounts, First);
        var id = await lab.OpenAsync(LabWork.Case("jjg52-1.6mpa"));
        await lab.SubmitAsync(id);

        await lab.RewriteAsync(
            "acquisition",
            id,
            (_, data) => data["heading"]?["definition"]!["text"] = Second,
            withKeys: true
        );

        Assert.Contains((await (await lab.ExportAsync(id)).VerifyAsync()).Findings, finding =>
            finding.Code == "RESULT_DIFFERS"
        );
    }

    [Fact]
    public async Task A_procedure_under_a_labs_own_name_is_opened_by_that_name_alone_and_takes_a_workbook()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        await StaffedLab.AdoptAsync(lab.Accounts, First.Replace("JJG 52-2013", "ZY-7", StringComparison.Ordinal));
        var record = new Record(LabWork.Case("jjg52-1.6mpa")) { Procedure = "ZY-7" };
        var id = await lab.OpenAsync(new(record) { Indicator = null });
        record.Definition = (await lab.Reader.Client.VerificationAsync(id)).Record.Definition;
        var workbook = new FileContent
        {
            Name = "记录.xlsx",
            Content = ByteString.CopyFrom(RecordFile.Write(record, RecordFormat.Xlsx)),
        };

        await lab.Verifier.Client.Verifications.ImportRecordAsync(
            new()
            {
                RequestId = NewRequestId(),
                VerificationId = id,
                File = workbook,
            }
        );

        var document = await lab.IssueAsync(id);
        Assert.Equal(("ZY-7", Verdict.Pass), (document.Procedure, document.Verdict));
    }

    [Fact]
    public async Task A_draft_definitions_certificate_is_previewed()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var record = new Record(LabWork.Case("jjg52-1.6mpa")) { Definition = DefinitionFile.Pin(Second) };

        var draft = await lab.Reader.Client.Reviews.PreviewDocumentAsync(new() { Record = record });

        Assert.Equal("%PDF"u8, draft.Content.Span[..4]);
    }
}
