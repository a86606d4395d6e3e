using Calibration.Contracts.V1;
using Calibration.Registry.WeightSets;
using Calibration.ServiceDefaults.Hosting;
using Calibration.ServiceDefaults.Store;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using static Calibration.Services.Tests.Registry.Desk;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Registry;

/// <summary>The 计量标准, auxiliary standards, weight sets and loops, through the services.</summary>
public sealed class EquipmentTests(Systems systems)
{
    [Fact]
    public async Task A_whole_heading_is_registered_prepared_to_itself_traced_recalled_and_falls_due()
    {
        var (desk, record) = (await OpenAsync(systems), Chain.Gauge("2026-03-12"));
        record.CustomerAddress = "示例路 1 号";
        (record.Standard.CertifiedBy, record.Standard.TracedTo) = ("上级院", "国家压力基准");
        record.MeasurementStandard = new()
        {
            Name = "活塞式压力计标准装置",
            Range = "(0.1～6) MPa",
            Certificate = "考-1",
            ValidUntil = "2027-01-31",
        };
        record.Auxiliaries.Add(
            new Device
            {
                Name = "电子天平",
                Serial = "T1",
                Range = new()
                {
                    Lower = 0,
                    Upper = 200,
                    Unit = "g",
                },
                Certificate = "天-1",
                ValidUntil = "2026-12-31",
            }
        );
        record.Auxiliaries.Add(
            new Device
            {
                Name = "专用砝码",
                Serial = Chain.StandardSerial,
                Certificate = "砝-1",
                ValidUntil = "2026-11-30",
            }
        );

        await desk.RegisterAsync(record);
        var issued = await desk.IssueAsync(record);

        Assert.Equal(record, issued.Submission.Record);
        Assert.Equal(
            record,
            (
                await desk.PrepareAsync(
                    new(Chain.Gauge("2026-03-12")) { Standard = new() { Serial = Chain.StandardSerial } }
                )
            ).Record
        );
        var trace = await desk.Client.Traces.TraceUpwardAsync(new() { Document = issued.Document.Number });
        Assert.True(trace.Complete);
        Assert.Equal(
            [(1, false), (2, false), (1, true), (1, true)],
            trace.Links.Select(link => (link.Level, link.Auxiliary))
        );

        var balance = issued.Submission.Standards[1].StandardId;
        var entry = Assert.Single(
            await desk.EntriesAsync(await desk.SuspendAsync(balance, values: new() { ErrorPercent = 1 }))
        );
        Assert.Equal((issued.Document.Id, "T1", null), (entry.Document.DocumentId, entry.Via[0], entry.Recomputed));
        Assert.Single((await desk.Client.Traces.TraceDownwardAsync(new() { Serial = "T1" })).Dependants);
        await RefusedAsync("STANDARD_SUSPENDED", desk.PrepareAsync(record));

        var due = await DueAsync(desk, DueItem.Types.Kind.MeasurementStandard);
        Assert.Equal(("考-1", "2027-01-31"), (due.Number, due.DueDate));
        var setUp = await desk.Client.MeasurementStandards.GetMeasurementStandardAsync(
            new() { MeasurementStandardId = due.SubjectId }
        );
        Assert.Equal(
            [Chain.StandardSerial, "T1", Chain.StandardSerial],
            setUp.Standards.Select(standard => standard.Current.Serial)
        );
    }

    [Fact]
    public async Task A_weight_set_that_release_1_0_0_stored_falls_due_and_stops_its_gauge()
    {
        var (desk, record) = (await OpenAsync(systems), Chain.Gauge("2026-03-12"));
        var details = new WeightSetDetails
        {
            Name = "专用砝码",
            Serial = Chain.StandardSerial,
            StandardId = (await desk.RegisterAsync(record)).StandardId,
            Weights =
            {
                new Weight { Id = "1", MassKg = 1 },
            },
            Certificate = "砝-1",
            ValidUntil = "2026-03-11",
        };
        await desk.ActAsync(work =>
        {
            work.Start<WeightSetState>(UnitOfWork.NewId("wts")).Append(new WeightSetRecorded(details));
            return Task.CompletedTask;
        });

        var hosted = desk.Lab.System.Deployment.ServicesOf(ServiceNames.Registry).GetServices<IHostedService>();
        await hosted.OfType<EarlierWeightSets>().Single().TakeOverAsync(TestContext.Current.CancellationToken);

        Assert.Equal("2026-03-11", (await DueAsync(desk, DueItem.Types.Kind.WeightSet)).DueDate);
        await RefusedAsync("STANDARD_EXPIRED", desk.PrepareAsync(record));
        Assert.Single((await desk.Client.Standards.ListStandardsAsync(new())).Standards);

        var renewed = await desk.Client.WeightSets.SetWeightSetAsync(
            new()
            {
                RequestId = NewId,
                Details = new(details) { Certificate = "砝-2", ValidUntil = "2028-01-01" },
            }
        );
        var issued = await desk.IssueAsync(record);
        Assert.Equal("砝-2", Assert.Single(issued.Submission.Record.Auxiliaries).Certificate);
        Assert.Single(await desk.EntriesAsync(await desk.SuspendAsync(renewed.AuxiliaryId)));
    }

    [Fact]
    public async Task Of_two_standards_that_verify_each_other_at_once_one_is_refused_and_would_renew_nothing()
    {
        var desk = await OpenAsync(systems);
        var ids = await desk.RegisterAsync(Crossed("A", "B"));
        await desk.RegisterAsync(Crossed("B", "A"));
        var (first, second) = (await desk.PrepareAsync(Crossed("B", "A")), await desk.PrepareAsync(Crossed("A", "B")));

        await desk.DeliverAsync(desk.Approve(first));

        await RefusedAsync("STANDARD_CIRCULAR", desk.ConfirmAsync(second));
        await RefusedAsync(
            "STANDARD_CIRCULAR",
            desk.PrepareAsync(new(Crossed("A", "B")) { Standard = new() { Serial = "B" } })
        );
        Assert.Equal(2, (await desk.StandardAsync(ids.StandardId)).Certificates.Count);

        // As if its approval had come before the register heard of the first.
        await desk.DeliverAsync(desk.Approve(second));
        var raced = await desk.StandardAsync(first.Standards[0].StandardId);
        Assert.Equal(first.Record.Standard.Certificate, raced.Current.Certificate);
        Assert.Contains("B ← A", Assert.Single(raced.Suspensions).Reason, StringComparison.Ordinal);

        static Record Crossed(string instrument, string standard)
        {
            var record = Chain.Gauge("2026-03-12");
            (record.Instrument.Serial, record.Standard.Serial, record.Customer) = (instrument, standard, "");
            (record.Standard.Manufacturer, record.Standard.Model, record.Standard.Range) = (
                record.Instrument.Manufacturer,
                record.Instrument.Model,
                record.Instrument.Range
            );
            return record;
        }
    }

    [Fact]
    public async Task A_record_for_another_customer_leaves_the_instrument_with_its_serial_alone()
    {
        var (desk, record) = (await OpenAsync(systems), Chain.Gauge("2026-03-12"));
        (record.Instrument.Manufacturer, record.Instrument.Model) = ("", "");
        var other = new Record(record) { Customer = "乙公司" };

        var (first, second) = (await desk.RegisterAsync(record), await desk.RegisterAsync(other));

        Assert.Equal(record.Customer, (await desk.InstrumentAsync(first.InstrumentId)).Customer);
        Assert.Equal(first.InstrumentId, (await desk.PrepareAsync(record)).InstrumentId);
        Assert.Equal(second.InstrumentId, (await desk.PrepareAsync(other)).InstrumentId);
    }

    private static async Task<DueItem> DueAsync(Desk desk, DueItem.Types.Kind kind)
    {
        var list = await Eventually.ReadAsync(
            () => desk.Client.Schedule.ListDueAsync(new() { Kind = kind, Before = "2099-01-01" }).ResponseAsync,
            page => page.Items.Count > 0
        );
        return Assert.Single(list.Items);
    }
}
