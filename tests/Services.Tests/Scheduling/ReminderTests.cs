using System.Net;
using System.Security.Cryptography;
using System.Text;
using Calibration.Cli.Launcher;
using Calibration.Contracts.V1;
using Calibration.Scheduling;
using Calibration.Scheduling.Channels;
using Calibration.Scheduling.Dues;
using Calibration.Scheduling.Reminders;
using Calibration.ServiceDefaults.Hosting;
using Marten;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using static Calibration.Services.Tests.Scheduling.Scheduled;
using Stage = Calibration.Contracts.V1.Reminder.Types.State;

namespace Calibration.Services.Tests.Scheduling;

public sealed partial class ReminderTests(RemindingSystem rig) : IClassFixture<RemindingSystem>
{
    private readonly string mark = TestLab.NewMark();

    private string Office => $"office-{mark}@lab.example";

    private string Hook => rig.Hooks.Url + mark;

    private List<HookCall> Calls => [.. rig.Hooks.Calls.Where(call => call.Path == "/" + mark)];

    [Fact]
    public async Task The_day_turns_at_the_labs_midnight()
    {
        var lab = await rig.LabOnAsync("2026-12-31");
        var id = await lab.GaugeAsync("A", "2026-12-31");
        await SetAsync(lab, new() { LeadDays = { -1 }, Emails = { Office } });

        foreach (
            var (minute, state, mails) in new[]
            {
                (-1, DueItem.Types.State.Due, 0),
                (30, DueItem.Types.State.Overdue, 1),
            }
        )
        {
            rig.Clock.Set(new DateTimeOffset(2026, 12, 31, 16, 0, 0, TimeSpan.Zero).AddMinutes(minute));
            await lab.SignInAgainAsync();
            await rig.SweepAsync();
            Assert.Equal((state, mails), ((await lab.DueAsync(id, _ => true)).State, rig.Mail.To(Office).Count));
        }

        Assert.Equal("2027-01-01", (await lab.Reader.Client.Schedule.ListDueAsync(new())).Today);
    }

    [Fact]
    public async Task A_weeks_downtime_skips_nothing_and_a_restart_repeats_nothing()
    {
        var lab = await rig.LabOnAsync("2027-03-01");
        var (first, _) = (await lab.GaugeAsync("A", "2027-04-01"), await lab.GaugeAsync("B", "2027-03-09"));
        await SetAsync(
            lab,
            new()
            {
                LeadDays = { 0, 30, 7, 3 },
                Emails = { Office },
                WebhookUrl = Hook,
            }
        );
        await rig.SweepAsync();
        Assert.Equal(["B 30"], Told());

        var service = rig.System.Deployment.Part(ServiceNames.Scheduling);
        await service.StopAsync();
        rig.Set("2027-03-08");
        await service.StartAsync(TestContext.Current.CancellationToken);
        await Eventually.TrueAsync(() => Calls.Count == 2);
        await service.RestartAsync(TestContext.Current.CancellationToken);
        await rig.SweepAsync();
        Assert.Equal(["B 30", "B 7,3", "A 30"], Told());
        Assert.Equal(
            ["检定到期：活塞式压力计 B（2027-03-09）", "到期提醒：共 2 项，最早为 2027-03-09"],
            rig.Mail.To(Office).Select(mail => mail.Subject)
        );

        // A new certificate ends the old date's reminders, and has its own.
        await lab.SignInAgainAsync();
        await lab.PaperAsync(first, new() { Date = "2027-03-08", ValidUntil = "2027-05-01" });
        rig.Set("2027-04-01");
        await rig.SweepAsync();
        Assert.Equal(["B 0", "A 30"], Told().Skip(3));
    }

    [Fact]
    public async Task Two_replicas_that_sweep_at_once_send_each_reminder_once()
    {
        var lab = await rig.LabOnAsync("2027-06-01");
        var addresses = Enumerable.Range(0, 6).Select(number => $"{number}{Office}").ToList();
        await lab.GaugeAsync("A", "2027-06-10");
        await SetAsync(
            lab,
            new()
            {
                LeadDays = { 7, 3, 0 },
                Emails = { addresses },
                WebhookUrl = Hook,
            }
        );
        await using var replica = Replica();
        await replica.StartAsync(TestContext.Current.CancellationToken);

        foreach (var day in new[] { "2027-06-03", "2027-06-07", "2027-06-10" })
        {
            rig.Set(day);
            await Task.WhenAll(
                rig.SweepAsync(),
                replica.Services.GetRequiredService<Sweep>().RunAsync(CancellationToken.None)
            );
        }

        await replica.StopAsync(TestContext.Current.CancellationToken);
        Assert.Equal(["A 7", "A 3", "A 0"], Told());
        Assert.All(addresses, address => Assert.Equal(3, rig.Mail.To(address).Count));
    }

    [Fact]
    public async Task More_items_than_one_reminder_holds_all_go_out_in_one_sweep()
    {
        var lab = await rig.LabOnAsync("2027-07-01");
        var model = await lab.DueAsync(await lab.GaugeAsync("model", "2027-07-02"), _ => true);
        DueRow[] copies =
        [
            .. Enumerable
                .Range(0, 400)
                .Select(number => new DueRow(
                    $"ins_{number}",
                    new(model) { Id = $"ins_{number}", Serial = $"{number}" }
                )),
        ];
        await rig
            .Services.GetRequiredService<IDocumentStore>()
            .BulkInsertAsync(lab.Id, copies, cancellation: TestContext.Current.CancellationToken);
        await SetAsync(lab, new() { LeadDays = { 7 }, WebhookUrl = Hook });

        await rig.SweepAsync();

        Assert.Equal((3, 401, 401), (Calls.Count, Told().Count, Told().Distinct().Count()));
    }

    [Fact]
    public async Task A_customer_is_told_only_of_its_own_and_names_stay_text()
    {
        var lab = await rig.LabOnAsync("2027-08-01");
        var (buyer, hidden) = ($"buyer-{mark}@customer.example", $"hidden-{mark}@customer.example");
        await lab.GaugeAsync(
            "THEIRS",
            "2027-08-05",
            await lab.CustomerAsync("甲公司", buyer),
            name: $"压力计\r\nBcc: {hidden}"
        );
        await lab.GaugeAsync("OURS", "2027-08-06");
        await SetAsync(
            lab,
            new()
            {
                LeadDays = { 7 },
                Emails = { Office },
                RemindCustomers = true,
                English = true,
            }
        );

        await Eventually.ReadAsync(async () => await SweptAsync(() => rig.Mail.To(buyer).Count), count => count > 0);

        var mail = Assert.Single(rig.Mail.To(buyer));
        Assert.Equal($"Verification due: 压力计 Bcc: {hidden} THEIRS (2027-08-05)", mail.Subject);
        Assert.Contains("Due date: 2027-08-05 (days left: 4)", mail.TextBody, StringComparison.Ordinal);
        Assert.DoesNotContain("OURS", mail.TextBody, StringComparison.Ordinal);
        Assert.Empty(rig.Mail.To(hidden));
        Assert.Contains(rig.Mail.To(Office), letter => letter.TextBody!.Contains("OURS", StringComparison.Ordinal));

        var refusal = await Refused.ByAsync(
            SetAsync(
                lab,
                new()
                {
                    LeadDays = { 366 },
                    Emails = { Office, $"{Office}, {hidden}", $"{Office}\nBcc: {hidden}" },
                    WebhookUrl = "hook",
                }
            )
        );
        Assert.Equal(
            ["settings.leadDays[0]", "settings.emails[1]", "settings.emails[2]", "settings.webhookUrl"],
            refusal.Fields.Select(fault => fault.Field)
        );
    }

    [Fact]
    public async Task What_is_not_taken_is_tried_again_under_the_same_id_and_signed_with_the_present_secret()
    {
        var lab = await rig.LabOnAsync("2027-10-01");
        var reminders = lab.Administrator.Client.Reminders;
        await lab.GaugeAsync("A", "2027-10-02");
        await SetAsync(
            lab,
            new()
            {
                LeadDays = { 7 },
                Emails = { Office },
                WebhookUrl = Hook,
            }
        );
        (rig.Mail.Busy, rig.Hooks.Answer) = (true, response => response.StatusCode = 503);

        await rig.SweepAsync();
        await rig.SweepAsync();
        var waiting = (await reminders.ListRemindersAsync(new() { State = Stage.Pending })).Reminders;
        Assert.Equal([1, 1], waiting.Select(reminder => reminder.Failures));
        Assert.Contains(waiting, reminder => reminder.LastError == "HTTP 503");

        var (old, rotation) = (
            await reminders.GetWebhookSecretAsync(new()),
            new RotateWebhookSecretRequest { RequestId = NewId }
        );
        var secret = await reminders.RotateWebhookSecretAsync(rotation);
        Assert.Equal(secret, await reminders.RotateWebhookSecretAsync(rotation));
        (rig.Mail.Busy, rig.Hooks.Answer) = (false, _ => { });
        rig.Clock.Advance(TimeSpan.FromMinutes(1));
        await rig.SweepAsync();

        Assert.Equal(
            [Stage.Sent, Stage.Sent],
            (await reminders.ListRemindersAsync(new())).Reminders.Select(reminder => reminder.State)
        );
        Assert.Single(rig.Mail.To(Office));
        Assert.Equal(
            [(Calls[0].Id, Signed(old, Calls[0])), (Calls[0].Id, Signed(secret, Calls[1]))],
            Calls.Select(call => (call.Id, call.Signature))
        );
        Assert.Equal($"{rig.Clock.GetUtcNow().ToUnixTimeSeconds()}", Calls[1].Timestamp);
        await Refused.WithAsync(
            "REMINDER_SENT",
            reminders.RetryReminderAsync(new() { RequestId = NewId, ReminderId = Calls[0].Id })
        );
        Assert.Equal(
            0,
            await Sql.ScalarAsync<long>(
                rig.System.ConnectionString,
                """
                select (select count(*) from scheduling.secrets where position($1 in secret) > 0) + (select count(*) from scheduling.mt_events where strpos(data::text, $2) > 0)
                     + (select count(*) from scheduling.requests where position(convert_to($2, 'UTF8') in answer) > 0)
                """,
                Convert.FromBase64String(secret.Secret[6..]),
                secret.Secret[6..]
            )
        );

        static string Signed(WebhookSecret secret, HookCall call) =>
            "v1,"
            + Convert.ToBase64String(
                HMACSHA256.HashData(
                    Convert.FromBase64String(secret.Secret[6..]),
                    Encoding.UTF8.GetBytes($"{call.Id}.{call.Timestamp}.{call.Body}")
                )
            );
    }

    [Fact]
    public async Task A_webhook_reaches_no_listener_but_the_allowed_one_even_by_a_redirect()
    {
        var lab = await rig.LabOnAsync("2027-12-01");
        var reminders = lab.Administrator.Client.Reminders;
        await using var other = await Receiver.StartAsync();
        await lab.GaugeAsync("A", "2027-12-02");
        await Refused.WithAsync(
            "WEBHOOK_HOST_NOT_ALLOWED",
            SetAsync(lab, new() { WebhookUrl = other.Url + rig.Hooks.Url.Authority })
        );
        await Refused.WithAsync(
            "INVALID_REQUEST",
            SetAsync(lab, new() { WebhookUrl = $"http://{rig.Hooks.Url.Authority}@{other.Url.Authority}/" })
        );
        await SetAsync(lab, new() { LeadDays = { 7 }, WebhookUrl = Hook });
        rig.Hooks.Answer = response => (response.StatusCode, response.Headers.Location) = (307, other.Url.AbsoluteUri);

        await rig.SweepAsync();

        var reminder = Assert.Single((await reminders.ListRemindersAsync(new())).Reminders);
        Assert.Equal((Stage.Pending, "HTTP 307"), (reminder.State, reminder.LastError));

        // The list is consulted again at each attempt.
        Assert.NotNull(
            await rig
                .Services.GetRequiredService<Webhooks>()
                .SendAsync(reminder, other.Url, [1], CancellationToken.None)
        );
        Assert.Empty(other.Calls);

        await SetAsync(lab, new());
        await reminders.RetryReminderAsync(new() { RequestId = NewId, ReminderId = reminder.Id });
        await rig.SweepAsync();
        Assert.Equal(
            reminder.Id,
            Assert.Single((await reminders.ListRemindersAsync(new() { State = Stage.GivenUp })).Reminders).Id
        );
    }

    private static async Task SetAsync(TestLab lab, ReminderSettings settings) =>
        await lab.Administrator.Client.Reminders.SetReminderSettingsAsync(
            new() { RequestId = NewId, Settings = settings }
        );

    private WebApplication Replica() =>
        SchedulingHost.Build(
            rig.Services.GetRequiredService<ServiceSettings>() with
            {
                Grpc = new(IPAddress.Loopback, 0),
                Http = new(IPAddress.Loopback, 0),
                Logging = _ => { },
            }
        );

    private async Task<int> SweptAsync(Func<int> count)
    {
        await rig.SweepAsync();
        return count();
    }

    private List<string> Told() =>
        [
            .. Calls
                .SelectMany(call => ReminderContent.Parser.ParseJson(call.Body).Items)
                .Select(each => $"{each.Item.Serial} {string.Join(',', each.LeadDays)}"),
        ];
}
