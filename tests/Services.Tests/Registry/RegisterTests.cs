using Calibration.Contracts.V1;
using Grpc.Core;
using static Calibration.Services.Tests.Registry.Desk;

namespace Calibration.Services.Tests.Registry;

public sealed class RegisterTests(Systems systems)
{
    [Fact]
    public async Task Of_many_who_register_one_serial_or_name_at_once_one_succeeds()
    {
        var desk = await OpenAsync(systems);
        var device = new Device { Name = "压力计", Serial = "A-1" };
        Func<Task>[] writes =
        [
            () =>
                desk
                    .Client.Instruments.RegisterInstrumentAsync(
                        new()
                        {
                            RequestId = NewId,
                            Details = new() { Device = device },
                        }
                    )
                    .ResponseAsync,
            () =>
                desk
                    .Client.Standards.RegisterStandardAsync(
                        new()
                        {
                            RequestId = NewId,
                            Details = new() { Device = device },
                        }
                    )
                    .ResponseAsync,
            () =>
                desk
                    .Client.Customers.RegisterCustomerAsync(
                        new()
                        {
                            RequestId = NewId,
                            Details = new() { Name = "甲公司" },
                        }
                    )
                    .ResponseAsync,
        ];

        foreach (var write in writes)
        {
            var failures = await Task.WhenAll(
                Enumerable.Range(0, 6).Select(async _ => await Xunit.Record.ExceptionAsync(write))
            );
            Assert.Equal(
                Enumerable.Repeat(StatusCode.AlreadyExists, 5),
                failures.OfType<RpcException>().Select(failure => failure.StatusCode)
            );
        }
    }

    [Fact]
    public async Task Two_makers_may_share_a_serial_and_a_record_must_then_say_which()
    {
        var (desk, record) = (await OpenAsync(systems), Case("jjg59-6mpa-first"));
        var first = await desk.RegisterAsync(record);
        var second = await desk.RegisterAsync(
            new(record) { Instrument = new(record.Instrument) { Manufacturer = "另一家厂" } }
        );

        Assert.NotEqual(first.InstrumentId, second.InstrumentId);
        Assert.Equal(first.InstrumentId, (await desk.PrepareAsync(record)).InstrumentId);
        await RefusedAsync(
            "INSTRUMENT_AMBIGUOUS",
            desk.PrepareAsync(new(record) { Instrument = new() { Serial = record.Instrument.Serial } })
        );
    }

    [Fact]
    public async Task Instruments_are_found_by_any_part_of_a_name_or_serial_a_page_at_a_time()
    {
        var (desk, other) = (await OpenAsync(systems), await OpenAsync(systems));
        var owner = await desk.Client.Customers.RegisterCustomerAsync(
            new()
            {
                RequestId = NewId,
                Details = new() { Name = "示例化工厂" },
            }
        );
        foreach (
            var (name, serial) in new[]
            {
                ("差压变送器", "00123"),
                ("压力变送器", "T-100%"),
                ("活塞式压力计", "YS_6"),
                ("压力变送器", "T-1001"),
            }
        )
        {
            var details = new InstrumentDetails
            {
                Device = new() { Name = name, Serial = serial },
                Mandatory = serial == "00123",
                CustomerId = serial == "YS_6" ? owner.Id : "",
            };
            await desk.Client.Instruments.RegisterInstrumentAsync(new() { RequestId = NewId, Details = details });
        }

        Assert.Equal(["T-1001", "T-100%", "00123"], await SerialsAsync(new() { Query = "变送", PageSize = 2 }));
        Assert.Equal(["00123"], await SerialsAsync(new() { Query = "差" }));
        Assert.Equal(["T-100%"], await SerialsAsync(new() { Query = "ｔ-100%" }));
        Assert.Equal(
            ["YS_6"],
            await SerialsAsync(new() { CustomerId = owner.Id, Status = Instrument.Types.Status.InService })
        );
        Assert.Equal(["00123"], await SerialsAsync(new() { Mandatory = true }));
        Assert.Empty(await SerialsAsync(new() { Serial = "123" }));
        Assert.Single((await desk.Client.Customers.ListCustomersAsync(new() { Query = "化工" })).Customers);
        Assert.Empty((await other.Client.Instruments.ListInstrumentsAsync(new())).Instruments);
        await Refused.WithAsync(
            "NOT_REGISTERED",
            other.Client.Customers.GetCustomerAsync(new() { CustomerId = owner.Id })
        );

        async Task<List<string>> SerialsAsync(ListInstrumentsRequest request)
        {
            var page = await desk.Client.Instruments.ListInstrumentsAsync(request);
            return
            [
                .. page.Instruments.Select(instrument => instrument.Details.Device.Serial),
                .. page.NextPageToken is "" ? [] : await SerialsAsync(new(request) { PageToken = page.NextPageToken }),
            ];
        }
    }

    [Fact]
    public async Task Bad_details_are_refused_with_every_field()
    {
        var desk = await OpenAsync(systems);
        var device = new Device
        {
            Serial = " ",
            AccuracyClass = 0,
            Range = new()
            {
                Lower = 6,
                Upper = 1,
                Unit = "mpa",
            },
            Certificate = "C-1",
        };

        var error = await Refused.ByAsync(
            desk.Client.Instruments.RegisterInstrumentAsync(
                new()
                {
                    RequestId = NewId,
                    Details = new()
                    {
                        Device = device,
                        Procedure = "JJG 1",
                        IntervalMonths = 0,
                    },
                }
            )
        );

        Assert.Equal(
            [
                "device.accuracyClass",
                "device.certificate",
                "device.name",
                "device.range",
                "device.range.unit",
                "device.serial",
                "intervalMonths",
                "procedure",
            ],
            error.Fields.Select(fault => fault.Field["details.".Length..]).Order()
        );
    }

    [Fact]
    public async Task A_revision_keeps_the_old_details_and_refuses_a_stale_version()
    {
        var desk = await OpenAsync(systems);
        var old = await desk.InstrumentAsync((await desk.RegisterAsync(Case("jjg59-6mpa-first"))).InstrumentId);
        var revision = new ReviseInstrumentRequest
        {
            RequestId = NewId,
            InstrumentId = old.Id,
            Details = new(old.Details) { Location = "一车间" },
            ExpectedVersion = old.Version,
        };

        Assert.Equal(
            await desk.Client.Instruments.ReviseInstrumentAsync(revision),
            await desk.Client.Instruments.ReviseInstrumentAsync(revision)
        );
        await Refused.WithAsync(
            "ENTRY_CHANGED",
            desk.Client.Instruments.ReviseInstrumentAsync(new(revision) { RequestId = NewId })
        );
        await desk.Client.Instruments.SetInstrumentStatusAsync(
            new()
            {
                RequestId = NewId,
                InstrumentId = old.Id,
                Status = Instrument.Types.Status.Retired,
                Reason = "报废",
            }
        );

        var history = await desk.Client.Register.GetRegisterHistoryAsync(new() { Id = old.Id });
        Assert.Equal(
            ["instrument_registered", "instrument_revised", "instrument_status_set"],
            history.Events.Select(envelope => envelope.Type)
        );
        await RefusedAsync("INSTRUMENT_RETIRED", desk.PrepareAsync(Case("jjg59-6mpa-first")));
    }

    [Fact]
    public async Task A_paper_result_is_entered_once_with_known_values_and_can_be_struck_out()
    {
        var desk = await OpenAsync(systems);
        var id = (await desk.RegisterAsync(Case("jjg59-6mpa-first"))).InstrumentId;
        var result = new InstrumentResult
        {
            Number = "纸-1",
            Date = "2024-03-01",
            ValidUntil = "2026-02-28",
            Verdict = Verdict.Pass,
        };

        var entered = await Enter(result);
        await Refused.WithAsync("RESULT_EXISTS", Enter(result));
        await Refused.WithAsync("DATE_IN_FUTURE", Enter(new() { Date = "2999-01-01", Verdict = Verdict.Pass }));
        Assert.Equal(
            "result.values",
            Assert.Single((await Refused.ByAsync(Enter(new(result) { Values = { ["A0"] = 0.5 } }))).Fields).Field
        );
        var struck = await desk.Client.Instruments.StrikePaperResultAsync(
            new()
            {
                RequestId = NewId,
                InstrumentId = id,
                ResultId = entered.Results[0].Id,
                Reason = "录错",
            }
        );

        Assert.Equal(("2026-02-28", "", true), (entered.ValidUntil, struck.ValidUntil, struck.Results[0].Withdrawn));

        AsyncUnaryCall<Instrument> Enter(InstrumentResult paper) =>
            desk.Client.Instruments.RecordPaperResultAsync(
                new()
                {
                    RequestId = NewId,
                    InstrumentId = id,
                    Result = paper,
                }
            );
    }

    [Fact]
    public async Task A_weight_set_comes_with_its_standards_constants()
    {
        var (desk, record) = (
            await OpenAsync(systems),
            Case("jjg59-6mpa-first", record => record.Standard.ValidUntil = "2999-01-01")
        );
        var details = new WeightSetDetails
        {
            Name = "专用砝码",
            Serial = "W-1",
            Unit = "MPa",
            StandardId = (await desk.RegisterAsync(record)).StandardId,
            Weights = { record.PistonGauge.Weights },
        };

        var first = await desk.Client.WeightSets.SetWeightSetAsync(new() { RequestId = NewId, Details = details });
        details.Weights[1].MassKg = 5.1205;
        await desk.Client.WeightSets.SetWeightSetAsync(new() { RequestId = NewId, Details = details });
        var set = await desk.Client.WeightSets.GetWeightSetAsync(new() { WeightSetId = first.Id });

        Assert.Equal(
            (2, 5.1205, 0.49940569, 6),
            (set.Version, set.Gauge.Weights[1].MassKg, set.Gauge.Piston.A0Cm2, set.Gauge.UpperLimit)
        );
        Assert.Single(
            (
                await desk.Client.WeightSets.ListWeightSetsAsync(
                    new() { StandardId = details.StandardId, Query = "砝码" }
                )
            ).WeightSets
        );
        details.Weights[2].ClearMassKg();
        Assert.Equal(
            "details.weights[2]",
            Assert
                .Single(
                    (
                        await Refused.ByAsync(
                            desk.Client.WeightSets.SetWeightSetAsync(new() { RequestId = NewId, Details = details })
                        )
                    ).Fields
                )
                .Field
        );
    }
}
