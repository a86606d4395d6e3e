using Google.Protobuf.WellKnownTypes;
using Stage = Calibration.Contracts.V1.Reminder.Types.State;

namespace Calibration.Scheduling.Reminders;

[Event("reminder_raised")]
public sealed record ReminderRaised(Reminder.Types.Channel Channel, string Recipient, ReminderContent Content);

/// <param name="Recipient">Where it went. A webhook follows the lab's present address.</param>
[Event("reminder_sent")]
public sealed record ReminderSent(string Recipient);

/// <param name="NextAttempt">Null if it is given up.</param>
[Event("reminder_failed")]
public sealed record ReminderFailed(string Cause, DateTimeOffset? NextAttempt);

[Event("reminder_retried")]
public sealed record ReminderRetried;

/// <summary>One e-mail or webhook call, on its way.</summary>
public sealed record ReminderState(string Id, string LabId, Reminder Reminder) : IState<ReminderState>
{
    public Stage Stage => Reminder.State;

    /// <summary>In Unix seconds; the greatest number if there is none.</summary>
    public long NextAttempt => Reminder.NextAttemptTime?.Seconds ?? long.MaxValue;

    public static ReminderState? After(ReminderState? state, EventEnvelope envelope)
    {
        var time = Timestamp.FromDateTimeOffset(envelope.Time);
        Reminder? next = envelope.Data switch
        {
            ReminderRaised raised => new()
            {
                Id = envelope.StreamId,
                Channel = raised.Channel,
                Recipient = raised.Recipient,
                Content = raised.Content,
                State = Stage.Pending,
                CreateTime = time,
                NextAttemptTime = time,
            },
            ReminderSent sent => new(state!.Reminder)
            {
                State = Stage.Sent,
                Recipient = sent.Recipient,
                SendTime = time,
                NextAttemptTime = null,
            },
            ReminderFailed failed => new(state!.Reminder)
            {
                State = failed.NextAttempt is null ? Stage.GivenUp : Stage.Pending,
                Failures = state.Reminder.Failures + 1,
                LastError = failed.Cause,
                NextAttemptTime = failed.NextAttempt?.ToTimestamp(),
            },
            ReminderRetried => new(state!.Reminder) { State = Stage.Pending, NextAttemptTime = time },
            _ => null,
        };
        return next is null ? state : new(envelope.StreamId, envelope.Lab, next);
    }
}
