using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Hosting;
using Calibration.ServiceDefaults.Store;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Microsoft.Extensions.DependencyInjection;
using Wolverine.Runtime;
using static Calibration.Services.Tests.Scheduling.Scheduled;
using Kind = Calibration.Contracts.V1.DueItem.Types.Kind;
using Record = Calibration.Contracts.V1.Record;
using State = Calibration.Contracts.V1.DueItem.Types.State;

namespace Calibration.Services.Tests.Scheduling;

public sealed class DueTests(Systems systems)
{
    [Fact]
    public async Task The_list_has_dates_first_then_what_is_unfit_and_pages_and_filters_through_both()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var (customer, instruments) = (await lab.CustomerAsync("甲公司"), lab.Registrar.Client.Instruments);
        await lab.GaugeAsync("on-the-day", "2090-06-01");
        await lab.GaugeAsync("due", "2090-05-31", customer);
        await lab.GaugeAsync("overdue", "2020-01-31");
        await lab.GaugeAsync("new");
        await lab.PaperAsync(
            await lab.GaugeAsync("failed", customerId: customer),
            new() { Date = "2021-01-05", Verdict = Verdict.Fail }
        );
        foreach (var status in new[] { Instrument.Types.Status.OutOfService, Instrument.Types.Status.Retired })
        {
            var id = await lab.GaugeAsync(status.ToString(), "2020-01-01");
            await instruments.SetInstrumentStatusAsync(
                new()
                {
                    RequestId = NewId,
                    InstrumentId = id,
                    Status = status,
                    Reason = "送修",
                }
            );
            await lab.DueAsync(id, item => item.State != State.Overdue);
        }

        await lab.Registrar.Client.Customers.ReviseCustomerAsync(
            new()
            {
                RequestId = NewId,
                CustomerId = customer,
                Details = new() { Name = "乙公司" },
            }
        );
        var (request, items) = (
            new ListDueRequest
            {
                Before = "2090-06-01",
                Kind = Kind.Instrument,
                PageSize = 2,
            },
            new List<DueItem>()
        );
        do
        {
            var page = await lab.Reader.Client.Schedule.ListDueAsync(request);
            items.AddRange(page.Items);
            request.PageToken = page.NextPageToken;
        } while (request.PageToken.Length > 0);

        Assert.Equal(
            [
                ("overdue", State.Overdue),
                ("due", State.Due),
                ("failed", State.Failed),
                ("new", State.Unverified),
                ("OutOfService", State.OutOfService),
            ],
            items.Select(item => (item.Serial, item.State))
        );
        Assert.Equal(
            items.Skip(1).Select(item => item.Id),
            (
                await lab.ListDueAsync(
                    new()
                    {
                        From = items[1].DueDate,
                        Before = request.Before,
                        Kind = Kind.Instrument,
                    }
                )
            ).Select(item => item.Id)
        );
        Assert.Equal(
            new DueCounts
            {
                Overdue = 1,
                Due = 1,
                Failed = 1,
                Unverified = 1,
                OutOfService = 1,
            },
            await lab.Reader.Client.Schedule.CountDueAsync(
                new()
                {
                    Before = request.Before,
                    Procedure = Gauges,
                    Kind = Kind.Instrument,
                }
            )
        );
        await lab.DueAsync(items[1].Id, item => item.Customer == "乙公司");
        Assert.Equal(
            ["due", "failed"],
            (await lab.ListDueAsync(new() { Before = request.Before, CustomerId = customer })).Select(item =>
                item.Serial
            )
        );
        Assert.Equal(
            ["overdue", "new"],
            (await lab.ListDueAsync(new() { States = { State.Unverified, State.Overdue } })).Select(item => item.Serial)
        );
        Assert.Empty(await lab.ListDueAsync(new() { Procedure = "JJG 882-2019" }));
        Assert.Equal(
            "before",
            Assert.Single((await Refused.ByAsync(lab.ListDueAsync(new() { Before = "2027-02-30" }))).Fields).Field
        );
        Assert.Equal(
            "procedure",
            Assert.Single((await Refused.ByAsync(lab.ListDueAsync(new() { Procedure = "JJG 1" }))).Fields).Field
        );
    }

    [Fact]
    public async Task A_calibration_falls_due_on_its_recommended_date_until_it_is_withdrawn()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var document = await lab.IssueAsync(
            new Record(LabWork.Case("red-oil-annex-c")) { Date = "2025-03-12", IntervalMonths = 18 }
        );

        var item = await lab.DueAsync(document.InstrumentId, item => item.Number == document.Number);
        Assert.Equal(("2026-09-11", Verdict.Calibrated), (item.DueDate, item.Verdict));

        await lab.WithdrawAsync(document, "数据有误");
        Assert.False((await lab.DueAsync(document.InstrumentId, item => item.State == State.Withdrawn)).HasDaysLeft);
    }

    [Fact]
    public async Task Standards_their_checks_and_authorisations_fall_due_while_they_are_in_force()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var (standards, identity, person) = (
            lab.Registrar.Client.Standards,
            lab.Administrator.Client.Identity,
            lab.Verifier.Person.Id
        );
        var standard = await standards.RegisterStandardAsync(
            new()
            {
                RequestId = NewId,
                Details = new()
                {
                    Device = new() { Name = "数字压力计", Serial = "S-1" },
                    CheckIntervalMonths = 6,
                },
                Certificate = new()
                {
                    Number = "C-1",
                    Date = "2025-01-10",
                    ValidUntil = "2026-01-09",
                },
            }
        );
        await identity.GrantAuthorisationsAsync(
            new()
            {
                RequestId = NewId,
                PersonId = person,
                Authorisations =
                {
                    new Authorisation { Procedure = Gauges, ValidUntil = "2080-01-31" },
                },
            }
        );

        await lab.DueAsync(standard.Id, _ => true);
        var authorisation = await lab.DueAsync(person + "_JJG592022", item => item.DueDate == "2080-01-31");
        Assert.Equal(
            (Kind.Authorisation, lab.Verifier.Person.Name, Gauges),
            (authorisation.Kind, authorisation.Name, authorisation.Procedure)
        );
        Assert.Equal(
            [(Kind.IntermediateCheck, "2025-07-10"), (Kind.Standard, "2026-01-09")],
            (await lab.ListDueAsync(new() { Before = "2026-01-10" })).Select(item => (item.Kind, item.DueDate))
        );

        await standards.SuspendStandardAsync(
            new()
            {
                RequestId = NewId,
                StandardId = standard.Id,
                Reason = "跌落",
            }
        );
        await identity.SetRolesAsync(new() { RequestId = NewId, PersonId = person });
        await lab.DueAsync(authorisation.Id, item => item.State == State.NotScheduled);
        await lab.DueAsync(standard.Id, item => item.State == State.Suspended);
        Assert.Equal(standard.Id, Assert.Single(await lab.ListDueAsync(new() { Before = "2026-01-10" })).Id);
    }

    [Fact]
    public async Task Facts_give_the_same_due_date_in_any_order_and_twice()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var bus = new MessageBus(
            lab.System.Deployment.ServicesOf(ServiceNames.Scheduling).GetRequiredService<IWolverineRuntime>()
        );
        var random = new Random(5);
        for (var round = 0; round < 8; round++)
        {
            var id = UnitOfWork.NewId("ins");
            var (older, newer, wrong) = (
                Issued(id, "2024-03-12", "2025-03-11"),
                Issued(id, "2025-03-01", "2027-02-28"),
                Issued(id, "2026-01-05", "2028-01-04")
            );
            var withdrawn = new DocumentWithdrawn
            {
                Origin = Origin(id, 4),
                Submission = wrong.Submission,
                Document = wrong.Document,
            };
            IMessage[] facts =
            [
                Described(id, 1, "旧名"),
                Described(id, 2, "新名"),
                older,
                newer,
                new DocumentIssued(newer) { Origin = Origin(id, 3) },
                wrong,
                withdrawn,
                withdrawn,
            ];
            random.Shuffle(facts);
            foreach (var fact in facts)
            {
                await bus.InvokeAsync(fact);
            }

            var item = await lab.DueAsync(id, _ => true);
            Assert.Equal(("新名", "2027-02-28", newer.Document.Number), (item.Name, item.DueDate, item.Number));
        }

        // The day of a withdrawal is the lab's.
        var only = Issued(UnitOfWork.NewId("ins"), "2026-03-12", "2027-03-11");
        only.Document.WithdrawalTime = new DateTimeOffset(2026, 12, 31, 16, 30, 0, TimeSpan.Zero).ToTimestamp();
        await bus.InvokeAsync(
            new DocumentWithdrawn
            {
                Origin = only.Origin,
                Submission = only.Submission,
                Document = only.Document,
            }
        );
        await bus.InvokeAsync(new DocumentIssued(only) { Origin = Origin("ver", 3) });
        var ended = await lab.DueAsync(only.Submission.InstrumentId, _ => true);
        Assert.Equal((State.Withdrawn, "2027-01-01"), (ended.State, ended.DueDate));

        FactOrigin Origin(string stream, long version) =>
            new()
            {
                Id = UnitOfWork.NewId("fact"),
                LabId = lab.Id,
                StreamId = stream,
                StreamVersion = version,
                Actor = new() { Id = "test" },
            };

        InstrumentChanged Described(string id, long version, string name) =>
            new()
            {
                Origin = Origin(id, version),
                Instrument = new()
                {
                    Id = id,
                    Details = new()
                    {
                        Procedure = Gauges,
                        Device = new() { Name = name },
                    },
                },
            };

        DocumentIssued Issued(string id, string date, string until) =>
            new()
            {
                Origin = Origin(id + date, 3),
                Document = new() { Id = "doc" + date, Number = date },
                Submission = new()
                {
                    InstrumentId = id,
                    Record = new()
                    {
                        Procedure = Gauges,
                        Date = date,
                        Kind = Record.Types.Kind.Subsequent,
                        Instrument = new() { Name = "记录中的名称" },
                    },
                    Evaluation = new() { Verdict = Verdict.Pass, ValidUntil = until },
                },
            };
    }

    [Fact]
    public async Task The_commands_list_due_dates_show_drift_and_keep_settings()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var id = await lab.GaugeAsync("0042");
        await lab.PaperAsync(
            id,
            new()
            {
                Date = "2023-03-12",
                ValidUntil = "2024-03-11",
                Values = { ["a0Cm2"] = 0.5 },
            }
        );
        await lab.PaperAsync(
            id,
            new()
            {
                Date = "2024-03-12",
                ValidUntil = "2026-03-11",
                Values = { ["a0Cm2"] = 0.50004 },
            }
        );

        var printed = await Task.WhenAll(
            RunAsync("due", "--before", "2026-03-12", "--kind", "instrument", "--state", "overdue,failed"),
            RunAsync("drift", "0042"),
            RunAsync("reminders", "set", "--lead-days", "7,30,-1", "--english")
        );

        Assert.Matches(@"2026-03-11 +-\d+ +overdue +instrument +活塞式压力计 +0042", printed[0]);
        Assert.Matches("Recommended interval +18 months", printed[1]);
        Assert.Matches("Lead days +30, 7, -1\n(?s:.*)In English +yes", printed[2]);

        async Task<string> RunAsync(params string[] arguments) =>
            (
                await Calib.RunAsync(
                    lab.System.ClientEnvironment(lab.Administrator.Client.Token!),
                    [.. arguments, "--lang", "en"]
                )
            ).Succeeded();
    }

    [Fact]
    public async Task Without_the_operators_leave_there_is_no_mail_and_no_webhook()
    {
        var reminders = (await (await systems.EmbeddedAsync()).NewLabAsync()).Administrator.Client.Reminders;
        await using var receiver = await Receiver.StartAsync();

        await Refused.WithAsync(
            "MAIL_NOT_SET_UP",
            reminders.SetReminderSettingsAsync(
                new()
                {
                    RequestId = NewId,
                    Settings = new() { RemindCustomers = true },
                }
            )
        );
        await Refused.WithAsync(
            "WEBHOOK_HOST_NOT_ALLOWED",
            reminders.SetReminderSettingsAsync(
                new()
                {
                    RequestId = NewId,
                    Settings = new() { WebhookUrl = receiver.Url + "hook" },
                }
            )
        );
    }
}
