using Calibration.Registry.Entries;
using Marten;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Calibration.Registry.WeightSets;

/// <summary>At a start, gives each weight set that release 1.0.0 stored its auxiliary standard.</summary>
internal sealed partial class EarlierWeightSets(
    Journal journal,
    ServiceIdentity service,
    IHostApplicationLifetime host,
    ILogger<EarlierWeightSets> logger
) : BackgroundService
{
    private const string WithoutStandard = $"""
        select w.tenant_id || ' ' || w.id from {ServiceNames.Registry}.mt_doc_weight_sets w
        where not exists (
            select from {ServiceNames.Registry}.mt_doc_standards s
            where s.tenant_id = w.tenant_id and s.id = 'std_' || substr(w.id, 5))
        """;

    public async Task TakeOverAsync(CancellationToken stopping)
    {
        await using var session = journal.Query(Journal.Institute);
        foreach (var key in (await session.QueryAsync<string>(WithoutStandard, stopping)).Select(row => row.Split(' ')))
        {
            await journal.ActAsync(key[0], service.Actor, "take_over_" + key[1], async work =>
            {
                await work.LockRegisterAsync();
                var set = (await work.LoadAsync<WeightSetState>(key[1])).State!;
                await work.MirrorAsync(set, set.Details);
            });
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var started = CancellationTokenSource.CreateLinkedTokenSource(host.ApplicationStarted, stoppingToken);
        await Task.Delay(Timeout.Infinite, started.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                await TakeOverAsync(stoppingToken);
                return;
            }
            catch (Exception error)
            {
                stoppingToken.ThrowIfCancellationRequested();
                LogFailed(error);
                await Task.Delay(TimeSpan.FromSeconds(10), stoppingToken);
            }
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The weight sets of an earlier release could not be taken over, and will be tried again"
    )]
    private partial void LogFailed(Exception error);
}
