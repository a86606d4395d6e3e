using Calibration.Acquisition.Audit.Replays;
using Calibration.ServiceDefaults.MerkleLog;
using FluentValidation;
using Grpc.Core;
using Paths = Calibration.Contracts.V1.ReadHistoriesRequest.Types.Paths;

namespace Calibration.Acquisition.Audit;

internal sealed class ReplayHistoryValidator : AbstractValidator<ReplayHistoryRequest>
{
    public ReplayHistoryValidator() => RuleFor(request => request.StreamId).Required();
}

internal sealed partial class AuditApi
{
    public override async Task<AuditReport> ReplayHistory(ReplayHistoryRequest request, ServerCallContext context)
    {
        var clients = LogClients.For(peers, context, request.Institute);
        var found = await Evidence.GatherAsync(clients, clients.Keepers, request.StreamId, Paths.Last, request.Since);
        var evidence = found.OrRefuse(() => Refuse.NotFound("streamId", "stream_not_found", request.StreamId));
        var findings = new AuditFindings(evidence.Lab, evidence.Stream);
        await evidence.CheckAsync(request.Since, clients.FileAsync, findings);
        return findings.Report;
    }
}
