using Calibration.Contracts.V1;
using Calibration.Scheduling.Addressees;
using Calibration.Scheduling.Calendars;
using Calibration.Scheduling.Reminders;
using static Calibration.Services.Tests.Registry.Shelf;

namespace Calibration.Services.Tests.Scheduling;

public sealed class ReminderDecisionTests
{
    [Fact]
    public void Settings_are_tidied_and_need_what_the_operator_allows()
    {
        var given = new ReminderSettings { LeadDays = { 0, 30, 0 }, Emails = { "a@lab.example", "A@lab.example" } };
        var tidy = ChangeSettings.Decide(given, null, mailAvailable: true, _ => false)!.Settings;

        Assert.Equal(new() { LeadDays = { 30, 0 }, Emails = { "a@lab.example" } }, tidy);
        Assert.Null(ChangeSettings.Decide(given, ReminderPlan.None(LabId) with { Settings = tidy }, true, _ => false));
        Registry.Shelf.Refused("MAIL_NOT_SET_UP", () => ChangeSettings.Decide(given, null, false, _ => true));
        Registry.Shelf.Refused("WEBHOOK_HOST_NOT_ALLOWED", () =>
            ChangeSettings.Decide(new() { WebhookUrl = "http://127.0.0.1/hook" }, null, true, _ => false)
        );
    }

    [Fact]
    public void The_lab_hears_of_everything_and_a_customer_of_its_own_instruments()
    {
        RemindedItem[] items =
        [
            new()
            {
                Item = new() { Kind = DueItem.Types.Kind.Instrument, CustomerId = "cus" },
            },
            new()
            {
                Item = new() { Kind = DueItem.Types.Kind.Authorisation, SubjectId = "per" },
            },
        ];
        var addressees = new Dictionary<string, Addressee>
        {
            ["cus"] = new("cus", 1, "", "c@x.example"),
            ["per"] = new("per", 1, "", "p@x.example"),
        };

        var raised = RaiseReminders.Decide(
            items,
            new() { Emails = { "lab@x.example" }, RemindCustomers = true },
            addressees,
            new(),
            Today
        );

        Assert.Equal(
            [("lab@x.example", 2), ("c@x.example", 1)],
            raised.Select(one => (one.Recipient, one.Content.Items.Count))
        );
    }

    [Fact]
    public void A_reminder_that_was_sent_is_not_tried_again() =>
        Registry.Shelf.Refused("REMINDER_SENT", () =>
            RetryReminder.Decide("rem", new("rem", LabId, new() { State = Reminder.Types.State.Sent }))
        );

    [Fact]
    public void A_feed_takes_nothing_that_the_server_sets_and_is_revoked_once()
    {
        var feed = CreateFeed
            .Decide(
                new()
                {
                    Name = "到期",
                    Revoked = true,
                    Url = "x",
                },
                ""
            )
            .Feed;

        Assert.Equal(new() { Name = "到期" }, feed);
        Assert.Single(RevokeFeed.Decide(new("feed", LabId, "", feed)));
        Assert.Empty(RevokeFeed.Decide(new("feed", LabId, "", new(feed) { Revoked = true })));
    }
}
