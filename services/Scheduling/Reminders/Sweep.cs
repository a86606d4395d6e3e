using System.Globalization;
using Calibration.Scheduling.CustomerLinks;
using Calibration.Scheduling.Labs;
using Marten;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Npgsql;

namespace Calibration.Scheduling.Reminders;

internal static class SweepRequests
{
    /// <summary>Has the next sweep look at this lab, once the change is stored.</summary>
    public static void AskForSweep(this UnitOfWork work) =>
        work.Session.QueueSqlCommand("insert into scheduling.unswept (lab) values (?)", work.Lab);
}

/// <summary>
/// Raises and delivers reminders, and delivers e-mail to customers, at the start and then every minute. It reads a lab's due dates only on a new day or
/// after a change.
/// </summary>
internal sealed partial class Sweep(
    Journal journal,
    NpgsqlDataSource database,
    LabBook labs,
    RaiseReminders raising,
    DeliverReminders delivery,
    DeliverCustomerMail customerMail,
    ServiceSettings settings,
    IHostApplicationLifetime host,
    ILogger<Sweep> logger
) : BackgroundService
{
    private readonly SemaphoreSlim turn = new(1);
    private readonly Dictionary<string, DateOnly> sweptOn = [];

    private readonly TimeSpan period = PeriodOf(settings.Option("REMINDER_SECONDS") ?? "60");

    public async Task RunAsync(CancellationToken stopping)
    {
        await turn.WaitAsync(stopping);
        try
        {
            await ForgetChangedAsync(stopping);
            await using var session = journal.Query(Journal.Institute);
            var plans = await session.Query<ReminderPlan>().Where(plan => plan.AnyTenant()).ToListAsync(stopping);
            foreach (var plan in plans.Where(plan => plan.IsActive()))
            {
                await ShieldedAsync(() => RaiseAsync(plan.LabId, stopping), stopping);
            }

            await delivery.RunAsync(stopping);
            await customerMail.RunAsync(stopping);
        }
        finally
        {
            turn.Release();
        }
    }

    public override void Dispose()
    {
        turn.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(period);
        using var startedOrStopping = CancellationTokenSource.CreateLinkedTokenSource(
            host.ApplicationStarted,
            stoppingToken
        );
        await Task.Delay(Timeout.Infinite, startedOrStopping.Token)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        do
        {
            await ShieldedAsync(() => RunAsync(stoppingToken), stoppingToken);
        } while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private static TimeSpan PeriodOf(string text)
    {
        if (!int.TryParse(text, CultureInfo.InvariantCulture, out var seconds) || seconds is < 1 or > 86_400)
        {
            throw new InvalidDataException("CALIB_REMINDER_SECONDS must be from 1 to 86400.");
        }

        return TimeSpan.FromSeconds(seconds);
    }

    private async Task RaiseAsync(string labId, CancellationToken stopping)
    {
        var lab = await labs.FindAsync(labId);
        var today = lab.DateAt(journal.Clock.GetUtcNow());
        if (sweptOn.GetValueOrDefault(labId) != today)
        {
            await raising.RunAsync(lab, today, stopping);
            sweptOn[labId] = today;
        }
    }

    private async Task ForgetChangedAsync(CancellationToken stopping)
    {
        await using var command = database.CreateCommand(
            "with gone as (delete from scheduling.unswept returning lab) select distinct lab from gone"
        );
        await using var rows = await command.ExecuteReaderAsync(stopping);
        while (await rows.ReadAsync(stopping))
        {
            sweptOn.Remove(rows.GetString(0));
        }
    }

    private async Task ShieldedAsync(Func<Task> work, CancellationToken stopping)
    {
        try
        {
            await work();
        }
        catch (Exception error) when (!stopping.IsCancellationRequested)
        {
            LogFailed(Failures.IsOutage(error) ? LogLevel.Warning : LogLevel.Error, error);
        }
        catch (Exception error)
        {
            throw new OperationCanceledException("The service is stopping.", error, stopping);
        }
    }

    [LoggerMessage("Reminders could not be swept, and will be at the next turn")]
    private partial void LogFailed(LogLevel level, Exception error);
}
