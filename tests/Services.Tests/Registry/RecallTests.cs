using Calibration.Contracts.V1;
using Calibration.Registry.Recalls;
using Calibration.Registry.Traces;
using static Calibration.Services.Tests.Registry.Chain;
using static Calibration.Services.Tests.Registry.Desk;
using Decision = Calibration.Contracts.V1.RecallEntry.Types.Decision;

namespace Calibration.Services.Tests.Registry;

public sealed class RecallTests(Systems systems)
{
    [Fact]
    public async Task Every_document_that_races_a_suspension_two_levels_up_is_listed_once()
    {
        var desk = await OpenAsync(systems);
        var gauge = await desk.IssueAsync(Gauge("2024-03-12"));
        var prepared = await desk.PrepareAsync(
            (await desk.ApproveAsync(Transmitter("2024-04-01", "T-1"))).Submission.Record
        );
        List<DocumentIssued> racing = [.. Enumerable.Range(0, 8).Select(_ => desk.Approve(prepared))];

        var suspension = desk.SuspendAsync(gauge.Submission.Standards[0].StandardId);
        await Task.WhenAll(racing.Skip(1).Select(desk.DeliverAsync));
        var recall = await suspension;
        await desk.DeliverAsync(racing[0]);

        Assert.Equal(
            racing.Append(gauge).Select(fact => fact.Document.Id).Order(),
            (await desk.EntriesAsync(recall)).Select(entry => entry.Document.DocumentId).Order()
        );
    }

    [Fact]
    public async Task A_recall_longer_than_one_transaction_is_finished_and_recomputed()
    {
        var desk = await OpenAsync(systems);
        var first = await desk.IssueAsync(Case("jjg882-rounds-to-pass"));
        await desk.ActAsync(async work =>
        {
            var kept = (await work.LoadAsync<KeptRecord>(first.Document.Id)).State!.Kept;
            foreach (
                var id in Enumerable
                    .Range(0, Recalling.Batch + 4)
                    .Select(_ => ServiceDefaults.Store.UnitOfWork.NewId("doc"))
            )
            {
                work.Start<DocumentState>(id).Append(kept with { Document = new(kept.Document) { DocumentId = id } });
            }
        });

        var recall = await desk.SuspendAsync(
            first.Submission.Standards[0].StandardId,
            values: new() { ErrorPercent = 2 }
        );

        var entries = await desk.EntriesAsync(recall);
        Assert.Equal(Recalling.Batch + 5, entries.DistinctBy(entry => entry.Document.DocumentId).Count());
        Assert.All(entries, entry => Assert.Equal(Verdict.Fail, entry.Recomputed.Verdict));
    }

    [Fact]
    public async Task Values_that_come_later_reopen_only_the_entries_whose_verdict_changes()
    {
        var desk = await OpenAsync(systems);
        var gauge = await desk.IssueAsync(Gauge("2024-03-12"));
        await desk.IssueAsync(Transmitter("2024-04-01", "T-good"));
        await desk.IssueAsync(Transmitter("2024-04-02", "T-marginal", marginal: true));
        var id = await desk.SuspendAsync(gauge.Submission.Standards[0].StandardId, since: "2024-03-12");
        foreach (var entry in await desk.EntriesAsync(id))
        {
            Assert.Null(entry.Recomputed);
            await desk.Client.Recalls.DecideRecallEntryAsync(
                new()
                {
                    RequestId = NewId,
                    RecallId = id,
                    EntryId = entry.Id,
                    Decision = Decision.Stands,
                    Reason = "外观完好",
                }
            );
        }

        // The gauge's certificate was decided to stand, so new work with it is not in doubt.
        await desk.DeliverAsync(await desk.ApproveAsync(Transmitter("2024-05-01", "T-later")));
        Assert.True((await desk.Client.Recalls.GetRecallAsync(new() { RecallId = id })).Closed);

        var recall = await desk.Client.Recalls.SetRecallValuesAsync(
            new()
            {
                RequestId = NewId,
                RecallId = id,
                NewValues = Drifted,
                Reason = "送检结果",
            }
        );

        Assert.Equal((4, 3, 2, false), (recall.Entries, recall.OpenEntries, recall.ChangedVerdicts, recall.Closed));
        var open = await desk.Client.Recalls.ListRecallEntriesAsync(
            new()
            {
                RecallId = id,
                OpenOnly = true,
                ChangedOnly = true,
                CustomerId = gauge.Submission.CustomerId,
            }
        );
        Assert.Equal([GaugeSerial, "T-marginal"], open.Entries.Select(entry => entry.Document.Serial));
    }

    [Fact]
    public async Task Work_from_before_the_doubt_is_not_recalled_and_another_lab_sees_nothing()
    {
        var (desk, other) = (await OpenAsync(systems), await OpenAsync(systems));
        await desk.IssueAsync(Gauge("2024-03-12"));
        await desk.IssueAsync(Transmitter("2024-04-30", "T-before"));
        var on = await desk.IssueAsync(Transmitter("2024-05-01", "T-on"));

        var id = await desk.SuspendAsync(
            on.Submission.Standards[1].StandardId,
            since: "2024-05-01",
            new() { ErrorPercent = 0.1 }
        );

        var entry = Assert.Single(await desk.EntriesAsync(id));
        Assert.Equal(
            ("T-on", "STD-2233", "error"),
            (entry.Document.Serial, entry.Via.Single(), entry.Recomputed.FailedItems.Single().Id)
        );
        var decision = new DecideRecallEntryRequest
        {
            RequestId = NewId,
            RecallId = id,
            EntryId = entry.Id,
            Decision = Decision.Withdrawn,
            Reason = "撤回",
        };
        await Refused.WithAsync("DOCUMENT_NOT_WITHDRAWN", desk.Client.Recalls.DecideRecallEntryAsync(decision));
        await Refused.WithAsync("NOT_REGISTERED", other.Client.Recalls.DecideRecallEntryAsync(decision));
        await Refused.WithAsync("NOT_REGISTERED", other.Client.Recalls.GetRecallAsync(new() { RecallId = id }));
        await Refused.WithAsync(
            "NOT_REGISTERED",
            other.Client.Traces.TraceUpwardAsync(new() { Document = on.Document.Number })
        );
        await Refused.WithAsync(
            "STANDARD_UNKNOWN",
            other.Client.Traces.TraceDownwardAsync(new() { Serial = GaugeSerial })
        );
    }

    [Fact]
    public async Task Gauges_that_verified_each_other_end_a_trace_and_a_recall()
    {
        var desk = await OpenAsync(systems);
        var first = await desk.IssueAsync(Gauge("2024-03-12"));
        var gauge = await desk.Client.Standards.RegisterStandardAsync(
            new()
            {
                RequestId = NewId,
                Details = new() { InstrumentId = first.Submission.InstrumentId },
            }
        );

        // No procedure allows this, so the fact is made by hand: the gauge's second certificate cites itself.
        var circular = await desk.ApproveAsync(Gauge("2024-06-01"));
        circular
            .Submission.Standards[0]
            .MergeFrom(
                new StandardUse
                {
                    StandardId = gauge.Id,
                    Serial = GaugeSerial,
                    Certificate = circular.Document.Number,
                }
            );
        circular.Submission.Record.Standard.Certificate = circular.Document.Number;
        await desk.DeliverAsync(circular);

        var up = await desk.Client.Traces.TraceUpwardAsync(new() { Document = circular.Document.Id });
        Assert.Equal((false, 2), (up.Complete, up.Links.Count));
        Assert.Single((await desk.Client.Traces.TraceDownwardAsync(new() { Serial = GaugeSerial })).Dependants);
        Assert.Single(await desk.EntriesAsync(await desk.SuspendAsync(gauge.Id, "2024-01-01", Drifted)));
    }
}
