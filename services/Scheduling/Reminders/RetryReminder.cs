namespace Calibration.Scheduling.Reminders;

/// <summary>Has a reminder that was not delivered tried again at the next sweep.</summary>
internal static class RetryReminder
{
    public static ReminderRetried Decide(string id, ReminderState? reminder) =>
        reminder switch
        {
            null => throw Refuse.NotFound("reminderId", "reminder_not_found", id),
            { Stage: Reminder.Types.State.Sent } => throw Refuse.Precondition("reminderId", "reminder_sent"),
            _ => new(),
        };
}
