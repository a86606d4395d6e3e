using Calibration.Acquisition.Audit.Replays;
using Calibration.ServiceDefaults.MerkleLog;
using Grpc.Core;

namespace Calibration.Acquisition.Audit;

internal sealed partial class AuditApi
{
    public override async Task<AuditReport> VerifyLab(VerifyLabRequest request, ServerCallContext context)
    {
        var clients = LogClients.For(peers, context, request.Institute);
        clients.RequireOwn(request.Since);
        var findings = new AuditFindings(clients.Tenant);
        foreach (var service in clients.Keepers)
        {
            if (service == ServiceNames.Acquisition)
            {
                await logs.CheckAsync(
                    service,
                    request.Since,
                    findings,
                    new LabReplay(request.HistoriesOnly ? null : clients, findings),
                    context.CancellationToken
                );
            }
            else
            {
                findings.Include(await clients.CheckAsync(service, request.Since));
            }
        }

        return findings.Report;
    }
}
