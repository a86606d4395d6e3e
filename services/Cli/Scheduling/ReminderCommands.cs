using System.CommandLine;
using Calibration.Cli.Registering;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Scheduling;

/// <summary><c>calib reminders</c> and <c>calib calendar</c>.</summary>
internal static class ReminderCommands
{
    public static Command Reminders() =>
        new("reminders", "Set when and whom the lab reminds, and see what was sent.")
        {
            new RequestCommand("show", "Show the settings.").Calling(
                async (_, client) => Show(await client.Reminders.GetReminderSettingsAsync(new()))
            ),
            new RequestCommand("set", "Change what the options give, and keep the rest. An empty value clears one.")
                .Option(
                    "--lead-days",
                    "settings.leadDays",
                    "Days before the due date, such as 30,7,0; negative ones are after it."
                )
                .Option(
                    "--emails",
                    "settings.emails",
                    "Addresses that are told of everything, with commas between them."
                )
                .Flag(
                    "--customers",
                    "settings.remindCustomers",
                    "Tell each customer of its own instruments; false to stop."
                )
                .Flag(
                    "--people",
                    "settings.remindPeople",
                    "Tell each person of their own authorisations; false to stop."
                )
                .Option("--webhook", "settings.webhookUrl", "Where to post reminders.")
                .Flag("--english", "settings.english", "Write e-mail in English; false for Chinese.")
                .Calling(SetAsync),
            new RequestCommand("secret", "Print the secret with which webhooks are signed.")
                .Flag("--rotate", "", "Make a new one first.")
                .Calling(
                    async (form, client) =>
                    {
                        var secret = await (
                            form.Line.GetValue<bool>("--rotate")
                                ? client.Reminders.RotateWebhookSecretAsync(form.Into(new RotateWebhookSecretRequest()))
                                : client.Reminders.GetWebhookSecretAsync(new())
                        );
                        return new(secret, report => report.Line(secret.Secret));
                    }
                ),
            Paged("List reminders, newest first.")
                .Option("--state", "state", "Only those that are pending, sent or given-up.")
                .Calling(
                    async (form, client) =>
                    {
                        var page = await client.Reminders.ListRemindersAsync(form.Into(new ListRemindersRequest()));
                        return new(page, report => Describe(page.Reminders, report, page.NextPageToken));
                    }
                ),
            new RequestCommand("retry", "Have a reminder tried again.")
                .Argument("REMINDER", "Its id.")
                .Calling(
                    async (form, client) =>
                    {
                        var reminder = await client.Reminders.RetryReminderAsync(
                            form.Into(new RetryReminderRequest { ReminderId = form["REMINDER"] })
                        );
                        return new(reminder, report => Describe([reminder], report));
                    }
                ),
        };

    public static Command Calendar() =>
        new("calendar", "Offer due dates to calendar programs.")
        {
            Paged("List the feeds with their addresses.")
                .Calling(
                    async (form, client) =>
                    {
                        var page = await client.Calendars.ListCalendarFeedsAsync(
                            form.Into(new ListCalendarFeedsRequest())
                        );
                        return new(page, report =>
                            report.List(
                                "calendar.list",
                                page.Feeds,
                                feed => [feed.Id, feed.Name, report.Named(feed.Kind), feed.Url],
                                page.NextPageToken
                            )
                        );
                    }
                ),
            new RequestCommand("add", "Make a feed, and print its address. Whoever has that can read it.")
                .Argument("NAME", "What a calendar program calls it.")
                .Kind("feed.kind")
                .Option("--customer", "", "Only this customer's instruments.")
                .Flag("--english", "feed.english", "In English instead of Chinese.")
                .Calling(
                    async (form, client) =>
                    {
                        var wanted = new CalendarFeed
                        {
                            Name = form["NAME"],
                            CustomerId = await client.CustomerIdAsync(form["--customer"]),
                        };
                        var feed = await client.Calendars.CreateCalendarFeedAsync(
                            form.Into(new CreateCalendarFeedRequest { Feed = wanted })
                        );
                        return new(feed, report => report.Line(feed.Url));
                    }
                ),
            new RequestCommand("revoke", "End a feed.")
                .Argument("FEED", "Its id.")
                .Calling(
                    async (form, client) =>
                    {
                        var feed = await client.Calendars.RevokeCalendarFeedAsync(
                            form.Into(new RevokeCalendarFeedRequest { FeedId = form["FEED"] })
                        );
                        return new(feed, report => report.Line(report["calendar.revoked", feed.Name]));
                    }
                ),
        };

    private static RequestCommand Paged(string description) => new RequestCommand("list", description).Paged();

    private static async Task<Answer> SetAsync(GivenOptions form, CalibrationClient client)
    {
        var request = new SetReminderSettingsRequest
        {
            Settings = await client.Reminders.GetReminderSettingsAsync(new()),
        };
        return Show(await client.Reminders.SetReminderSettingsAsync(form.Into(request)));
    }

    private static Answer Show(ReminderSettings settings) => new(settings, report =>
        {
            report.Facts(
                "reminders.facts",
                Joined(settings.LeadDays),
                Joined(settings.Emails),
                Said(settings.RemindCustomers),
                Said(settings.RemindPeople),
                Said(settings.English),
                settings.WebhookUrl.Length > 0 ? settings.WebhookUrl : report["due.none"],
                Said(settings.MailAvailable),
                Joined(settings.WebhookHosts)
            );

            string Said(bool holds) => report[holds ? "due.yes" : "due.no"];

            string Joined<T>(IReadOnlyCollection<T> values) =>
                values.Count > 0 ? string.Join(", ", values) : report["due.none"];
        });

    private static void Describe(IEnumerable<Reminder> reminders, Report report, string next = "") =>
        report.List(
            "reminders.list",
            reminders,
            reminder =>
                [
                    reminder.Id,
                    reminder.Content.Date,
                    reminder.Recipient,
                    Shown.Number(reminder.Content.Items.Count),
                    report.Named(reminder.State),
                    reminder.Failures > 0 ? Shown.Number(reminder.Failures) : "",
                    reminder.LastError,
                ],
            next
        );
}
