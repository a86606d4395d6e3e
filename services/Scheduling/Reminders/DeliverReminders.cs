using Calibration.Scheduling.Channels;
using Calibration.Scheduling.Dues;
using Calibration.Scheduling.Secrets;
using Marten;
using Npgsql;

namespace Calibration.Scheduling.Reminders;

/// <summary>
/// Sends the reminders whose time has come. Each is sent under a lock that lasts until its outcome is stored, so two
/// replicas send it once.
/// </summary>
internal sealed class DeliverReminders(
    Journal journal,
    Mailer mailer,
    Webhooks webhooks,
    SecretBox secrets,
    ServiceIdentity service,
    ServiceSettings settings
)
{
    /// <summary>Two weeks of attempts. They are counted, not timed, so our own downtime uses up none.</summary>
    public const int MostFailures = 65;

    private const int Batch = 100;
    private const int LongestCause = 300;

    // Shorter than the time for which the other replica waits for the lock.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    /// <summary>When to try again after this many failures: a minute later, then twice as long each time, up to six hours.</summary>
    public static DateTimeOffset? NextAttempt(DateTimeOffset now, int failures) =>
        failures < MostFailures ? now.AddMinutes(Math.Min(Math.Pow(2, failures - 1), 360)) : null;

    /// <summary>Makes one attempt. Whatever another's server does is that attempt's failure, and holds up no other.</summary>
    public static async Task<Undeliverable?> PatientlyAsync(Func<CancellationToken, Task<Undeliverable?>> send)
    {
        using var patience = new CancellationTokenSource(Patience);
        try
        {
            return await send(patience.Token);
        }
        catch (Exception error) when (error is not NpgsqlException)
        {
            return new(patience.IsCancellationRequested ? $"No answer in {Patience.TotalSeconds} s." : error.Message);
        }
    }

    /// <summary>A failure's cause as it is stored.</summary>
    public static string Brief(Undeliverable failure) =>
        string.Concat(DueTexts.OneLine(failure.Cause).EnumerateRunes().Take(LongestCause));

    public async Task RunAsync(CancellationToken stopping)
    {
        var now = journal.Clock.GetUtcNow().ToUnixTimeSeconds();
        for (var found = Batch; found == Batch; )
        {
            await using var session = journal.Query(Journal.Institute);
            var waiting = await session
                .Query<ReminderState>()
                .Where(row => row.NextAttempt <= now && row.AnyTenant())
                .OrderBy(row => row.NextAttempt)
                .Take(Batch)
                .ToListAsync(stopping);
            found = waiting.Count;

            // A stop waits for the attempts that have begun: cut short, they would be made again after the restart.
            await Parallel.ForEachAsync(
                waiting,
                new ParallelOptions { MaxDegreeOfParallelism = 4, CancellationToken = stopping },
                async (row, _) =>
                    await journal.ActAsync(row.LabId, service.Actor, UnitOfWork.NewId("attempt"), work =>
                        AttemptAsync(work, row.Id, now)
                    )
            );
        }
    }

    private async Task AttemptAsync(UnitOfWork work, string id, long now)
    {
        await work.LockAsync(id);
        var stream = await work.LoadAsync<ReminderState>(id);
        if (stream.State!.NextAttempt > now)
        {
            return;
        }

        var reminder = stream.State.Reminder;
        var plan = (await work.LoadAsync<ReminderPlan>(ReminderPlan.StreamId)).State!;
        var url =
            reminder.Channel == Reminder.Types.Channel.Webhook ? Webhooks.Address(plan.Settings.WebhookUrl) : null;
        var failure = await PatientlyAsync(patience => SendAsync(reminder, plan, url, patience));
        stream.Append(
            failure is null
                ? new ReminderSent(url?.Authority ?? reminder.Recipient)
                : Failed(failure, reminder, work.Now)
        );
    }

    private static ReminderFailed Failed(Undeliverable failure, Reminder reminder, DateTimeOffset now) =>
        new(Brief(failure), failure.ForGood ? null : NextAttempt(now, reminder.Failures + 1));

    private async Task<Undeliverable?> SendAsync(
        Reminder reminder,
        ReminderPlan plan,
        Uri? url,
        CancellationToken patience
    )
    {
        if (reminder.Channel == Reminder.Types.Channel.Email)
        {
            var portal = plan.Settings.Emails.Contains(reminder.Recipient) ? settings.PublicUrl : null;
            var letter = Letter.Of(reminder.Content, DueTexts.LanguageOf(plan.Settings.English), portal);
            return await mailer.SendAsync(reminder.Id, reminder.Recipient, letter, patience);
        }

        return url is null
            ? new("The lab no longer has a webhook.", ForGood: true)
            : await webhooks.SendAsync(reminder, url, await secrets.OpenAsync(plan.LabId, plan.SecretId!), patience);
    }
}
