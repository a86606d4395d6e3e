using Microsoft.AspNetCore.Builder;

namespace Calibration.Scheduling;

/// <summary>Due dates, reminders and drift.</summary>
public static class SchedulingHost
{
    public static WebApplication Build(ServiceSettings settings) =>
        ServiceHost.Build(ServiceNames.Scheduling, typeof(SchedulingHost).Assembly, settings);
}
