using Calibration.ServiceDefaults.MerkleLog;
using Grpc.Core;
using Microsoft.Extensions.Hosting;

namespace Calibration.Acquisition.Audit;

/// <summary>The audit service. It asks each service about its own log, this one too. Each call has a file.</summary>
internal sealed partial class AuditApi(
    Peers peers,
    Gate gate,
    LabLogs logs,
    LogKeys keys,
    IHostApplicationLifetime lifetime
) : AuditService.AuditServiceBase
{
    public override async Task<Checkpoints> GetCheckpoints(GetCheckpointsRequest request, ServerCallContext context)
    {
        LogClients[] tenants = [OwnLab(context), new(peers, null, institute: true, context.CancellationToken)];
        var answers = await Task.WhenAll(
            tenants.SelectMany(tenant => tenant.Keepers.Select(service => tenant.HistoriesAsync(service, [])))
        );
        return new() { Checkpoints_ = { answers.Select(answer => answer.Checkpoint) } };
    }

    private LogClients OwnLab(ServerCallContext context) =>
        new(peers, context.Caller().Lab, institute: false, context.CancellationToken);
}
