using Calibration.Contracts.Client;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Records;
using Calibration.Registry.Standards;
using static Calibration.Services.Tests.Registry.Desk;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Registry;

/// <summary>Defined procedures and calibrations in the register.</summary>
public sealed class LabProcedureTests(Systems systems)
{
    [Fact]
    public async Task A_labs_own_procedure_is_pinned_planned_held_against_its_last_result_and_recalled()
    {
        var desk = await OpenAsync(systems);
        var text = await File.ReadAllTextAsync(
            Checkout.PathOf("examples", "definitions", "digital-gauge.yaml"),
            TestContext.Current.CancellationToken
        );
        var record = new Record(DefinitionFile.Read(text).Definition!.Examples[0].Record) { Definition = null };
        record.Indicator.Previous.Clear();
        await StaffedLab.AdoptAsync(desk.Lab.Accounts, text);

        var issued = await desk.IssueAsync(record);

        var (pinned, standardId) = (issued.Submission.Record.Definition, issued.Submission.Standards[0].StandardId);
        Assert.Equal((text, 1, Verdict.Pass), (pinned.Text, pinned.Revision, issued.Submission.Evaluation.Verdict));
        var plan = await desk.Client.Instruments.PlanVerificationAsync(
            new() { InstrumentId = issued.Submission.InstrumentId, Date = record.Date }
        );
        Assert.Equal((pinned, Record.Types.Kind.Subsequent), (plan.Heading.Definition, plan.Heading.Kind));
        Assert.Equal(
            issued.Submission.Evaluation.Points.Select(point => point.Values["meanError"]),
            plan.Heading.Indicator.Previous.Select(point => point.MeanError)
        );

        var other = new Record(record) { Definition = DefinitionFile.Pin(text + "\n# changed\n") };
        await RefusedAsync("DEFINITION_DIFFERS", desk.PrepareAsync(other));
        Assert.Equal(other.Definition, (await desk.PrepareAsync(other, verificationId: "ver_open")).Record.Definition);

        var due = await Eventually.ReadAsync(
            async () =>
                (await desk.Client.Schedule.ListDueAsync(new() { Before = "2100-01-01" }))
                    .Items.Where(item => item.Procedure == record.Procedure && item.DueDate.Length > 0)
                    .ToList(),
            items => items.Count == 4
        );
        Assert.Equal(
            issued.Submission.Evaluation.ValidUntil,
            Assert.Single(due, item => item.Kind == DueItem.Types.Kind.Instrument).DueDate
        );
        Assert.Equal(
            4,
            (await desk.Client.Schedule.ListDueAsync(new() { Before = "2100-01-01", Procedure = record.Procedure }))
                .Items
                .Count
        );

        var entry = Assert.Single(
            await desk.EntriesAsync(await desk.SuspendAsync(standardId, values: new() { ErrorPercent = 0.5 }))
        );
        Assert.Equal(Verdict.Fail, entry.Recomputed.Verdict);
        Assert.All(entry.Recomputed.FailedItems, item => Assert.NotEqual(item.Id, entry.NameOf(item).Chinese));
    }

    [Fact]
    public async Task A_calibration_in_bar_takes_its_standards_points_and_its_recall_the_new_ones()
    {
        var desk = await OpenAsync(systems);
        var record = RecordFile.Read(Checkout.PathOf("examples", "records", "transmitter-calibration.json"));
        (record.DecisionRule, record.Standard.Piston) = (Record.Types.DecisionRule.SimpleAcceptance, null);
        record.Standard.CertifiedPoints.Clear();
        record.Standard.CertifiedPoints.Add(Points(0, 6).CertifiedPoints);
        var ids = await desk.RegisterAsync(record);

        var prepared = await desk.PrepareAsync(new(record) { Standard = new() { Serial = record.Standard.Serial } });
        var issued = desk.Approve(prepared);
        await desk.DeliverAsync(issued);

        Assert.Equal(record.Standard, prepared.Record.Standard);
        Assert.Equal(Conformity.Conforms, issued.Submission.Evaluation.Conformity);
        Assert.True((await desk.Client.Traces.TraceUpwardAsync(new() { Document = issued.Document.Id })).Complete);

        // 0.02 MPa is 0.8 % of the span, where the class allows 0.25 %.
        var entry = Assert.Single(
            await desk.EntriesAsync(await desk.SuspendAsync(ids.StandardId, values: Points(0.02, 6)))
        );
        Assert.Equal((Verdict.Calibrated, true), (entry.Recomputed.Verdict, entry.Recomputed.VerdictChanges));
    }

    [Fact]
    public void New_points_that_do_not_reach_a_verifications_readings_leave_it_without_a_verdict()
    {
        var record = Case("jjg882-annex-d");

        var result = Calibration.Registry.Recalls.Assessor.Recompute(
            new(new(), default, [], record, Evaluator.Evaluate(record)),
            new() { ["standard"] = Points(0, 1) }
        );

        Assert.Equal(
            (Verdict.Unspecified, true, "standard.certifiedPoints"),
            (result.Verdict, result.VerdictChanges, Assert.Single(result.Problems).Id)
        );
    }

    [Fact]
    public void A_result_gives_a_standard_its_corrections_in_the_standards_own_unit()
    {
        var record = DefinitionFile.Read(DefinitionTemplates.Text("DKD-R 6-1")!).Definition!.Examples[0].Record.Clone();
        var result = Evaluator.Evaluate(record);
        record.Instrument.Range.Unit = "bar";
        var inKilopascals = new StandardState(
            "std",
            "lab",
            1,
            new() { Device = new() { Range = new() { Unit = "kPa" } } },
            default
        );

        var point = inKilopascals.ValuesFrom(record, result)!.CertifiedPoints[^1];

        Assert.Equal(100 * result.Points[^1].Values["pressure"], point.Indication, 1e-9);
        Assert.Equal(-100 * result.Points[^1].Values["meanError"], point.Correction, 1e-9);
        Assert.Equal(100 * result.Points[^1].Values["expandedU"], point.ExpandedUncertainty, 1e-9);
    }

    private static StandardValues Points(double correction, double upTo) =>
        new()
        {
            CertifiedPoints =
            {
                new[] { 0, upTo }.Select(indication => new CertifiedPoint
                {
                    Indication = indication,
                    Correction = correction,
                    ExpandedUncertainty = 0.0002,
                    CoverageFactor = 2,
                }),
            },
        };
}
