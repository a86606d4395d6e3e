using Calibration.Contracts.Api;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.V1;
using Calibration.Registry.LabProcedures;
using Calibration.ServiceDefaults.Api;
using Status = Calibration.Contracts.V1.LabProcedure.Types.Status;

namespace Calibration.Services.Tests.LabProcedures;

/// <summary>The rules of a controlled document, with no database.</summary>
public sealed class ProcedureDecisionTests
{
    private const string Lab = "lab_1";

    private static readonly DateOnly Today = new(2026, 3, 12);
    private static readonly Lab Other = new() { Id = "lab_2", Name = "二室" };
    private static readonly Definition Template = Read(DialGauges.Template);
    private static readonly ProcedureState Drafted = After(null, Saved(Template.Sha256));
    private static readonly ProcedureState InForce = After(
        Drafted,
        new ProcedureApproved(1, Template.Sha256, Today.AddDays(-30))
    );

    [Theory]
    [InlineData("JJG 882-2019", "id_built_in")]
    [InlineData("jjg882—2019", "id_built_in")]
    [InlineData("ＪＪＧ 59-2022", "id_built_in")]
    [InlineData("JJG 59", "id_built_in")]
    [InlineData("Red Oil", "id_built_in")]
    [InlineData("JJG52-2013", "id_taken")]
    [InlineData("JJG 52-2013", null)]
    [InlineData("Q/YL 01-2026", null)]
    public void An_id_cannot_be_taken_for_another(string id, string? code)
    {
        var mistake = DefinitionChecks.IdMistake(id, DialGauges.Template, [InForce], Lab);

        Assert.Equal(code, mistake?.Code);
        Assert.Equal(code is null ? null : DialGauges.LineOf(DialGauges.Template, "id: JJG"), mistake?.Line);
    }

    [Fact]
    public void A_revision_differs_has_a_note_keeps_its_kind_and_is_the_owners()
    {
        var revised = Read(DialGauges.Revised);
        var calibration = InForce with { Procedure = "DKD-R 6-1" };

        Assert.Single(Draft(new() { Note = "缩短周期" }, revised, InForce));
        Assert.Empty(Draft(new(), Template, Drafted));
        Assert.Equal("REVISION_NOTE_NEEDED", Reason(() => Draft(new(), revised, InForce)));
        Assert.Equal("PROCEDURE_UNCHANGED", Reason(() => Draft(new() { Note = "无" }, Template, InForce)));
        Assert.Equal(
            "PROCEDURE_KIND_CHANGED",
            Reason(() => Draft(new() { Note = "改" }, Read(DefinitionTemplates.Text("DKD-R 6-1")!), calibration))
        );
        Assert.Equal("PROCEDURE_EXISTS", Reason(() => Draft(new() { ExpectedVersion = 0 }, revised, Drafted)));
        Assert.Equal("PROCEDURE_CHANGED", Reason(() => Draft(new() { ExpectedVersion = 1 }, revised, InForce)));
        Assert.Equal(
            "DEFINITION_INVALID",
            Reason(() => Draft(new() { Note = "改" }, revised, InForce with { LabId = Other.Id }))
        );

        static IReadOnlyList<object> Draft(
            DraftProcedureRequest request,
            Definition definition,
            ProcedureState state
        ) => DraftProcedureDecision.Decide(request, definition, [state], Lab);
    }

    [Fact]
    public void Nobody_who_saved_a_draft_approves_it_even_after_another_has_changed_it()
    {
        var changed = After(Drafted, Saved("b"), by: "editor");

        Assert.Equal("APPROVER_IS_AUTHOR", Reason(() => Approve(changed, "b", by: "author")));
        Assert.Equal("APPROVER_IS_AUTHOR", Reason(() => Approve(changed, "b", by: "editor")));
        Assert.Equal("DRAFT_CHANGED", Reason(() => Approve(changed, Template.Sha256)));
        Assert.Equal("NO_PROCEDURE_DRAFT", Reason(() => Approve(InForce, Template.Sha256)));
        Assert.Equal(new(1, "b", Today), Approve(changed, "b"));
    }

    [Fact]
    public void Only_a_first_revision_reaches_into_the_past()
    {
        var (yesterday, second) = (Today.AddDays(-1), After(InForce, Saved("b")));

        Assert.Equal(yesterday, Approve(Drafted, Template.Sha256, yesterday).EffectiveFrom);
        Assert.Equal(new(2, "b", Today), Approve(second, "b", Today));
        Assert.Equal("PROCEDURE_BACKDATED", Reason(() => Approve(second, "b", yesterday)));
        Assert.Equal(
            "PROCEDURE_BACKDATED",
            Reason(() => RetireProcedureDecision.Decide(new() { From = yesterday.Iso() }, InForce, Today))
        );
    }

    [Fact]
    public void The_latest_decision_that_has_taken_effect_says_what_is_in_force()
    {
        var scheduled = Revise(InForce, 10);
        var overruled = Revise(scheduled, 5);
        var retired = After(scheduled, new ProcedureRetired(Today.AddDays(5), "停用"));
        var revived = Revise(retired, 10);

        Assert.Equal([null, 1, 1, 1, 2], RevisionsOf(scheduled));
        Assert.Equal([null, 1, 3, 3, 3], RevisionsOf(overruled));
        Assert.Equal([null, 1, null, null, null], RevisionsOf(retired));
        Assert.Equal([null, 1, null, null, 3], RevisionsOf(revived));
        Assert.Equal(
            [Status.Unapproved, Status.InForce, Status.Retired, Status.Scheduled],
            new[] { Drafted, scheduled, retired, revived }.Select(state => state.StatusOn(Today.AddDays(5)))
        );
        Assert.Empty(RetireProcedureDecision.Decide(new() { From = Today.AddDays(6).Iso() }, retired, Today));
        Assert.Single(RetireProcedureDecision.Decide(new(), retired, Today));

        static ProcedureState Revise(ProcedureState state, int days) =>
            After(After(state, Saved("b")), new ProcedureApproved(state.Revisions.Count + 1, "b", Today.AddDays(days)));

        static IEnumerable<int?> RevisionsOf(ProcedureState state)
        {
            int[] days = [-31, 4, 5, 9, 10];
            return days.Select(day => state.InForceOn(Today.AddDays(day))?.Number);
        }
    }

    [Fact]
    public void A_procedure_is_shared_once_approved_and_only_where_its_id_is_free_or_retired()
    {
        var theirs = InForce with { LabId = Other.Id };
        var shared = After(InForce, new ProcedureShared(Other.Id));

        Assert.Equal(
            [new ProcedureShared(Other.Id)],
            ShareProcedureDecision.Decide(InForce, Other, [After(theirs, new ProcedureRetired(Today, "统一"))], Today)
        );
        Assert.Empty(ShareProcedureDecision.Decide(shared, Other, [shared], Today));
        Assert.Equal(
            "PROCEDURE_IN_OTHER_LAB",
            Reason(() => ShareProcedureDecision.Decide(InForce, Other, [theirs], Today))
        );
        Assert.Equal("PROCEDURE_UNAPPROVED", Reason(() => ShareProcedureDecision.Decide(Drafted, Other, [], Today)));
        Assert.Single(UnshareProcedureDecision.Decide(new(), shared, Other.Id));
        Assert.Equal(
            "PROCEDURE_OF_ANOTHER_LAB",
            Reason(() => UnshareProcedureDecision.Decide(new() { LabId = Other.Id }, shared, "lab_3"))
        );
    }

    [Fact]
    public void A_comparison_shows_each_change_with_three_lines_around_it_and_ignores_line_endings()
    {
        var changes = TextComparison.Of("a\r\nb\r\nc\r\nd\r\ne\r\nf", "a\nb\nc\nd\n e\nf");

        Assert.Equal(
            ["2 2 b", "3 3 c", "4 4 d", "5 0 e", "0 5  e", "6 6 f"],
            changes.Select(line => FormattableString.Invariant($"{line.OldNumber} {line.NewNumber} {line.Text}"))
        );
    }

    private static Definition Read(string text) => DefinitionFile.Read(text).Definition!;

    private static ProcedureDrafted Saved(string sha256) =>
        new(Template.Id, Template.Name.English, Template.Name.Chinese, IsCalibration: false, sha256, "");

    private static ProcedureApproved Approve(
        ProcedureState state,
        string sha256,
        DateOnly? from = null,
        string by = "approver"
    ) =>
        ApproveProcedureDecision.Decide(
            new() { Sha256 = sha256, EffectiveFrom = from.Iso() },
            state,
            new() { PersonId = by },
            Today
        );

    private static ProcedureState After(ProcedureState? state, object data, string by = "author") =>
        ProcedureState.After(
            state,
            new(data, Lab, "prc_1", (state?.StreamVersion ?? 0) + 1, new() { Id = by }, default, "", "", "")
        )!;

    private static string Reason(Func<object> decide) => Assert.Throws<RefusalException>(decide).Reason;
}
