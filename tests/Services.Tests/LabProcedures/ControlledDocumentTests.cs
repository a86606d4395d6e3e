using Calibration.Cli.Work;
using Calibration.Contracts.Api;
using Calibration.Contracts.Client;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.V1;
using static Calibration.Services.Tests.Access.Administering;
using static Calibration.Services.Tests.LabProcedures.DialGauges;

namespace Calibration.Services.Tests.LabProcedures;

public sealed class ControlledDocumentTests(Systems systems)
{
    [Fact]
    public async Task Nothing_is_opened_under_a_template_until_a_second_person_has_approved_it_and_people_are_authorised()
    {
        var lab = await NewLabAsync();
        var record = Gauge(lab.Today(), "G-1");
        await lab.RegisterAsync(record);
        var both = await lab.AddAsync(Role.Verifier, Role.Approver);
        await Refused.WithAsync("PROCEDURE_NOT_ADOPTED", lab.OpenAsync(record));

        var failing = await both.DraftAsync(FailingExample);
        await Refused.WithAsync("EXAMPLES_FAIL", lab.Approver.ApproveAsync(failing));
        var drafted = await lab.Verifier.Client.LabProcedures.DraftProcedureAsync(
            new() { RequestId = NewId(), Template = Id }
        );
        await Refused.WithAsync(
            "PROCEDURE_UNAPPROVED",
            lab.OpenAsync(new(record) { Definition = DefinitionFile.Pin(Template) })
        );
        await Refused.WithAsync("INVALID_REQUEST", AuthoriseAsync(lab));
        await Refused.WithAsync("DRAFT_CHANGED", lab.Approver.ApproveAsync(failing));
        await Refused.WithAsync("APPROVER_IS_AUTHOR", both.ApproveAsync(drafted));
        await Refused.WithAsync("CREDENTIAL_WRONG", lab.Approver.ApproveAsync(drafted, password: both.Password));

        var revision = Assert.Single((await lab.Approver.ApproveAsync(drafted, lab.Today())).Revisions);
        Assert.Equal([both.Person.Id, lab.Verifier.Person.Id], revision.Authors.Select(author => author.Id));
        Assert.Equal(
            (lab.Approver.Person.Id, DefinitionFile.Sha256(Template)),
            (revision.Approver.Id, revision.Sha256)
        );
        await Refused.WithAsync("PROCEDURE_NOT_YET", lab.OpenAsync(Gauge(lab.Today().AddDays(-1), "G-1")));
        await Refused.WithAsync("NOT_AUTHORISED", OpenAndSubmitAsync());

        await AuthoriseAsync(lab);
        Assert.Equal(Verdict.Pass, (await lab.IssueAsync(Gauge(lab.Today(), "G-2"))).Verdict);

        async Task OpenAndSubmitAsync() => await lab.SubmitAsync(await lab.OpenAsync(record));
    }

    [Fact]
    public async Task A_later_revision_and_a_retirement_change_nothing_that_was_opened_or_issued()
    {
        var lab = await NewLabAsync();
        var (reader, day) = (lab.Reader.Client, lab.Today().AddDays(-1));
        await StaffedLab.AdoptAsync(lab.Accounts, Template);
        var issued = await lab.IssueAsync(Gauge(day, "G-1"));
        var open = await lab.OpenAsync(Gauge(lab.Today(), "G-2"));

        await StaffedLab.AdoptAsync(lab.Accounts, Revised);
        var later = await lab.IssueAsync(Gauge(lab.Today(), "G-3"));
        var backdated = await lab.OpenAsync(Gauge(day, "G-4"));
        await lab.Approver.Client.LabProcedures.RetireProcedureAsync(
            new()
            {
                RequestId = NewId(),
                Procedure = Id,
                Reason = "已有新规程",
            }
        );
        await Refused.WithAsync("PROCEDURE_RETIRED", lab.OpenAsync(Gauge(lab.Today(), "G-5")));
        var finished = await lab.IssueAsync(open);

        Assert.Equal([6, 6, 3], new[] { issued, finished, later }.Select(MonthsOf));
        Assert.Equal(issued, await reader.Documents.GetDocumentAsync(new() { Document = issued.Id }));
        foreach (
            var (id, text, number) in new[]
            {
                (open, Template, 1),
                (backdated, Template, 1),
                (later.VerificationId, Revised, 2),
            }
        )
        {
            Assert.Equal(
                new(DefinitionFile.Pin(text)) { Revision = number },
                (await reader.VerificationAsync(id)).Record.Definition
            );
        }

        using var folder = new TestFolder();
        var path = Path.Combine(folder.Root, "bundle.zip");
        var bundle = await reader.Audit.ExportBundleAsync(new() { VerificationId = issued.VerificationId });
        await File.WriteAllBytesAsync(path, bundle.Content.ToByteArray());
        var report = AuditReport.Parser.ParseJson(
            (await Calib.RunAsync("audit", "verify", path, "--json")).Succeeded()
        );
        Assert.True(report is { Intact: true, Recomputes: true, ResultCount: 1 }, report.ToString());
        Assert.Empty((await lab.Auditor.Client.Audit.VerifyLabAsync(new())).Findings);

        static int MonthsOf(Document document) =>
            (int)
                Math.Round(
                    (
                        CivilDates.Parse(document.ValidUntil)!.Value.DayNumber
                        - CivilDates.Parse(document.Date)!.Value.DayNumber
                    ) / 30.4
                );
    }

    [Fact]
    public async Task A_revision_shows_what_it_changes_and_waits_for_its_day()
    {
        var lab = await NewLabAsync();
        var (api, next) = (lab.Reader.Client.LabProcedures, lab.Today().AddDays(30));
        await StaffedLab.AdoptAsync(lab.Accounts, Template);

        var drafted = await lab.Checker.DraftAsync(Revised, "缩短周期");
        var ofDraft = await api.GetProcedureTextAsync(new() { Procedure = Id });
        await lab.Approver.ApproveAsync(drafted, next);

        var line = LineOf(Template, OldLine);
        Assert.Equal(
            [new() { OldNumber = line, Text = OldLine }, new ComparedLine { NewNumber = line, Text = NewLine }],
            ofDraft.Changes.Where(each => each.OldNumber != each.NewNumber)
        );
        Assert.Equal(
            ofDraft.Changes,
            (await api.GetProcedureTextAsync(new() { Procedure = Id, Revision = 2 })).Changes
        );
        Assert.Equal(
            Template,
            (await api.GetProcedureAsync(new() { Procedure = Id, Date = next.AddDays(-1).Iso() })).Definition.Text
        );
        Assert.Equal(
            Revised,
            (await api.ListLabProceduresAsync(new() { Date = next.Iso() }))
                .Procedures.Single(each => !each.BuiltIn)
                .Definition.Text
        );
        await Refused.WithAsync("NO_SUCH_REVISION", api.GetProcedureTextAsync(new() { Procedure = Id, Revision = 3 }));
    }

    [Fact]
    public async Task Every_mistake_is_named_by_its_line_in_both_languages_and_nothing_is_saved()
    {
        var lab = await NewLabAsync();
        var api = lab.Verifier.Client.LabProcedures;

        var check = await api.CheckDefinitionAsync(new() { DefinitionText = TwoMistakes });
        var refusal = await Refused.WithAsync("DEFINITION_INVALID", lab.Verifier.DraftAsync(TwoMistakes));

        Assert.Equal(
            [LineOf(TwoMistakes, "hysterisis"), LineOf(TwoMistakes, "saok")],
            check.Mistakes.Select(mistake => mistake.Line)
        );
        Assert.Contains("hysteresis", check.Mistakes[0].Suggestion, StringComparison.Ordinal);
        Assert.All(check.Mistakes, mistake =>
            Assert.Contains(mistake.CauseZh, refusal.Message.Chinese, StringComparison.Ordinal)
        );
        await Refused.WithAsync("DEFINITION_INVALID", lab.Verifier.DraftAsync(Named("JJG882-2019")));
        await Refused.WithAsync(
            "NO_SUCH_TEMPLATE",
            api.DraftProcedureAsync(new() { RequestId = NewId(), Template = "JJG 875" })
        );
        Assert.All((await api.ListLabProceduresAsync(new() { IncludeNotInForce = true })).Procedures, procedure =>
            Assert.True(procedure.BuiltIn)
        );
    }

    [Fact]
    public async Task A_lab_works_by_a_shared_procedure_and_its_revisions_but_neither_sees_its_draft_nor_changes_it()
    {
        var (owner, other) = (await NewLabAsync(), await NewLabAsync());
        var theirs = other.Administrator.Client.LabProcedures;
        await StaffedLab.AdoptAsync(owner.Accounts, Template);
        await Refused.WithAsync(
            "PROCEDURE_NOT_ADOPTED",
            theirs.GetProcedureTextAsync(new() { Procedure = Id, OwnerLabId = owner.Id })
        );

        await owner.Administrator.Client.LabProcedures.ShareProcedureAsync(
            new()
            {
                RequestId = NewId(),
                Procedure = Id,
                LabId = other.Id,
            }
        );
        var drafted = await owner.Verifier.DraftAsync(Revised, "缩短周期");
        Assert.Null((await theirs.GetProcedureAsync(new() { Procedure = Id })).Draft);
        Assert.Equal(Template, (await theirs.GetProcedureTextAsync(new() { Procedure = Id })).Definition.Text);
        await Refused.WithAsync("PROCEDURE_OF_ANOTHER_LAB", other.Approver.ApproveAsync(drafted));
        await Refused.WithAsync("DEFINITION_INVALID", other.Verifier.DraftAsync(Revised, "改"));

        await owner.Approver.ApproveAsync(drafted);
        await AuthoriseAsync(other);
        var document = await other.IssueAsync(Gauge(other.Today(), "G-1"));
        Assert.Equal(
            2,
            (await other.Reader.Client.VerificationAsync(document.VerificationId)).Record.Definition.Revision
        );

        await theirs.UnshareProcedureAsync(
            new()
            {
                RequestId = NewId(),
                Procedure = Id,
                Reason = "自行编写",
            }
        );
        await Refused.WithAsync("PROCEDURE_NOT_ADOPTED", other.OpenAsync(Gauge(other.Today(), "G-2")));
        Assert.Equal(other.Id, (await other.Verifier.DraftAsync(Template)).OwnerLabId);
        Assert.Empty((await other.Auditor.Client.Audit.VerifyLabAsync(new())).Findings);
    }

    private static async Task AuthoriseAsync(TestLab lab)
    {
        foreach (var signer in new[] { lab.Verifier, lab.Checker, lab.Approver })
        {
            var authorisation = new Authorisation { Procedure = Id, ValidUntil = "2099-12-31" };
            await lab.Administrator.Client.Identity.GrantAuthorisationsAsync(
                new()
                {
                    RequestId = NewId(),
                    PersonId = signer.Person.Id,
                    Authorisations = { authorisation },
                }
            );
        }
    }

    private async Task<TestLab> NewLabAsync() => await (await systems.EmbeddedAsync()).NewLabAsync();
}
