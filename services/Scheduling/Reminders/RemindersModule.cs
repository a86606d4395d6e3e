using Calibration.Scheduling.Channels;
using Marten;
using Microsoft.Extensions.DependencyInjection;

namespace Calibration.Scheduling.Reminders;

internal sealed class RemindersModule : IServiceModule
{
    public void Register(IServiceCollection services) =>
        services
            .AddSingleton<Mailer>()
            .AddSingleton<Webhooks>()
            .AddSingleton<RaiseReminders>()
            .AddSingleton<DeliverReminders>()
            .AddSingleton<Sweep>()
            .AddHostedService(provider => provider.GetRequiredService<Sweep>());

    public void Configure(StoreOptions store)
    {
        store.Snapshot<ReminderPlan>("reminder_plan", typeof(ReminderSettingsChanged), typeof(WebhookSecretMade));
        store.Snapshot<ReminderState>(
            "reminder",
            typeof(ReminderRaised),
            typeof(ReminderSent),
            typeof(ReminderFailed),
            typeof(ReminderRetried)
        );
        store.Indexes<ReminderState>("NextAttempt", "Lab Stage Id");

        // The shortest lead time of which an item has been reminded, for each due date that it has had. A rebuild leaves it alone.
        store.AddTable("reminded", ["lab text", "item text", "due_date text"], "lead_days integer");

        // A row for each change that may call for a reminder. Writers only add, so they never wait for each other.
        store.AddTable("unswept", ["id bigserial"], "lab text");
    }
}
