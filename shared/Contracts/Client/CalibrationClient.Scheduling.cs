using Calibration.Contracts.V1;

namespace Calibration.Contracts.Client;

public sealed partial class CalibrationClient
{
    /// <summary>Due dates and drift.</summary>
    public ScheduleService.ScheduleServiceClient Schedule => new(Invoker);

    /// <summary>Reminders by e-mail and webhook.</summary>
    public ReminderService.ReminderServiceClient Reminders => new(Invoker);

    /// <summary>Feeds for calendar programs.</summary>
    public CalendarService.CalendarServiceClient Calendars => new(Invoker);
}
