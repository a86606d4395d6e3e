namespace Calibration.Scheduling.Reminders;

[Event("reminder_settings_changed")]
public sealed record ReminderSettingsChanged(ReminderSettings Settings);

/// <summary>Webhooks are signed with this secret from here on.</summary>
[Event("webhook_secret_made")]
public sealed record WebhookSecretMade(string SecretId);

/// <summary>How a lab reminds.</summary>
public sealed record ReminderPlan(string Id, string LabId, ReminderSettings Settings, string? SecretId)
    : IState<ReminderPlan>
{
    /// <summary>The stream in each lab.</summary>
    public const string StreamId = "reminder_settings";

    public static ReminderPlan None(string lab) => new(StreamId, lab, new(), null);

    public static ReminderPlan? After(ReminderPlan? state, EventEnvelope envelope) =>
        envelope.Data switch
        {
            ReminderSettingsChanged changed => (state ?? None(envelope.Lab)) with { Settings = changed.Settings },
            WebhookSecretMade made => (state ?? None(envelope.Lab)) with { SecretId = made.SecretId },
            _ => state,
        };

    /// <summary>Whether it has both a time and someone to tell.</summary>
    public bool IsActive() => Settings.LeadDays.Count > 0 && (Settings.WebhookUrl.Length > 0 || SendsMail(Settings));

    public static bool SendsMail(ReminderSettings settings) =>
        settings.Emails.Count > 0 || settings.RemindCustomers || settings.RemindPeople;
}
