using System.Globalization;
using Calibration.Contracts.Api;
using Calibration.Scheduling.Reminders;
using Calibration.ServiceDefaults.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace Calibration.Services.Tests.Scheduling;

/// <summary>A system with a fake clock, a mail server and one allowed webhook host. After its start it sweeps only when a test says so.</summary>
public sealed class RemindingSystem(Systems systems) : IAsyncLifetime
{
    public FakeClock Clock { get; } = new(new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero));

    public TestSystem System { get; private set; } = null!;

    public IServiceProvider Services => System.Deployment.ServicesOf(ServiceNames.Scheduling);

    internal MailServer Mail { get; } = new();

    internal Receiver Hooks { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Hooks = await Receiver.StartAsync();
        System = await systems.StartAsync(options =>
            options
                .With("SMTP_HOST", "127.0.0.1")
                .With("SMTP_PORT", Mail.Port.ToString(CultureInfo.InvariantCulture))
                .With("SMTP_SECURITY", "none")
                .With("SMTP_FROM", "calib@institute.example")
                .With("WEBHOOK_HOSTS", Hooks.Url.Authority)
                .With("REMINDER_SECONDS", "86400") with
            {
                Clock = Clock,
            }
        );
    }

    /// <summary>A new lab in Shanghai, on the morning of a day.</summary>
    public Task<TestLab> LabOnAsync(string date)
    {
        (Mail.Busy, Hooks.Answer) = (false, _ => { });
        Set(date);
        return System.NewLabAsync();
    }

    public void Set(string date) => Clock.Set(new(CivilDates.Parse(date)!.Value, new(9, 0), TimeSpan.FromHours(8)));

    public Task SweepAsync() => Services.GetRequiredService<Sweep>().RunAsync(CancellationToken.None);

    public async ValueTask DisposeAsync()
    {
        await System.DisposeAsync();
        await Hooks.DisposeAsync();
        await Mail.DisposeAsync();
    }
}
