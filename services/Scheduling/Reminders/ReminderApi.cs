using Calibration.Scheduling.Channels;
using Calibration.Scheduling.Secrets;
using Grpc.Core;
using Stage = Calibration.Contracts.V1.Reminder.Types.State;

namespace Calibration.Scheduling.Reminders;

/// <summary>The reminder service. Its settings are in a file of their own.</summary>
internal sealed partial class ReminderApi(Journal journal, Mailer mailer, Webhooks webhooks, SecretBox secrets)
    : ReminderService.ReminderServiceBase
{
    public override async Task<ListRemindersResponse> ListReminders(
        ListRemindersRequest request,
        ServerCallContext context
    )
    {
        await using var session = journal.Query(context.LabId());
        var (page, next) = await session
            .Query<ReminderState>()
            .WhereIf(request.State != Stage.Unspecified, row => row.Stage == request.State)
            .NewestAsync(row => row.Id, request.PageSize, request.PageToken);
        return new() { Reminders = { page.Select(row => row.Reminder) }, NextPageToken = next };
    }

    public override Task<Reminder> RetryReminder(RetryReminderRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            // An attempt that is under way must end first, or it would find its stream changed and send again.
            await work.LockAsync(request.ReminderId);
            var reminder = await work.LoadAsync<ReminderState>(request.ReminderId);
            reminder.Append(Reminders.RetryReminder.Decide(request.ReminderId, reminder.State));
            return reminder.State!.Reminder;
        });
}
