using Calibration.ServiceDefaults.MerkleLog;
using FluentValidation;
using Google.Protobuf;
using Grpc.Core;
using Microsoft.Extensions.Hosting;
using Paths = Calibration.Contracts.V1.ReadHistoriesRequest.Types.Paths;

namespace Calibration.Acquisition.Audits;

internal sealed class ReplayHistoryValidator : AbstractValidator<ReplayHistoryRequest>
{
    public ReplayHistoryValidator() => RuleFor(request => request.StreamId).Required();
}

internal sealed class ExportBundleValidator : AbstractValidator<ExportBundleRequest>
{
    public ExportBundleValidator() => RuleFor(request => request.VerificationId).Required();
}

/// <summary>The audit service. It asks each service about its own log, this one too.</summary>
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

    public override async Task<AuditReport> ReplayHistory(ReplayHistoryRequest request, ServerCallContext context)
    {
        var clients = LogClients.For(peers, context, request.Institute);
        var evidence = await Evidence.GatherAsync(clients, clients.Keepers, request.StreamId, Paths.Last, request.Since)
            ?? throw Refuse.NotFound("streamId", "stream_not_found", request.StreamId);
        var findings = new Findings(evidence.Lab, evidence.Stream);
        await evidence.CheckAsync(request.Since, clients.FileAsync, findings);
        return findings.Report;
    }

    public override async Task<FileContent> ExportBundle(ExportBundleRequest request, ServerCallContext context)
    {
        var clients = OwnLab(context);
        if (
            await Evidence.GatherAsync(clients, Bundle.Services, request.VerificationId, Paths.All, request.Since)
            is not { IsVerification: true } evidence
        )
        {
            throw Refuse.NotFound("verificationId", "verification_not_found", request.VerificationId);
        }

        var zip = await Bundle.WriteAsync(evidence, clients.FileAsync, keys.Present);
        return new()
        {
            Name = KeptFile.Safe(request.VerificationId) + ".audit.zip",
            MediaType = "application/zip",
            Content = UnsafeByteOperations.UnsafeWrap(zip),
        };
    }

    public override async Task<AuditReport> VerifyLab(VerifyLabRequest request, ServerCallContext context)
    {
        var clients = LogClients.For(peers, context, request.Institute);
        clients.RequireOwn(request.Since);
        var findings = new Findings(clients.Tenant);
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

    private LogClients OwnLab(ServerCallContext context) =>
        new(peers, context.Caller().Lab, institute: false, context.CancellationToken);
}
