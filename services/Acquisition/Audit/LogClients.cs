using Calibration.Acquisition.Audit.Replays;
using Calibration.ServiceDefaults.MerkleLog;
using Grpc.Core;

namespace Calibration.Acquisition.Audit;

/// <summary>The services' logs of one tenant, as one caller may read them.</summary>
internal sealed class LogClients(Peers peers, Lab? lab, bool institute, CancellationToken cancellation)
{
    /// <summary>The services that have events. Calculation keeps none.</summary>
    public static IReadOnlyList<string> Services { get; } = [.. ServiceNames.All.Except([ServiceNames.Calculation])];

    public bool Institute => institute;

    public string Tenant => institute ? Journal.Institute : lab!.Id;

    /// <summary>The services that have events of this tenant.</summary>
    public IReadOnlyList<string> Keepers => institute ? [ServiceNames.Registry] : Services;

    /// <summary>An administrator of the institute who has no such role in a lab gets the institute's logs, asked for or not.</summary>
    public static LogClients For(Peers peers, ServerCallContext call, bool institute)
    {
        var caller = call.Caller();
        var inLab = caller.Lab is not null && caller.Roles.Any(role => role is Role.Auditor or Role.Administrator);
        if (institute && !caller.Roles.Any(role => role is Role.Auditor or Role.InstituteAdministrator))
        {
            throw Refuse.Denied("institute_log_closed");
        }

        return new(peers, inLab ? caller.Lab : null, institute || !inLab, call.CancellationToken);
    }

    /// <summary>A caller who hangs up stops the next question, and lets this short one end.</summary>
    public Task<T> AskAsync<T>(string service, Func<LogService.LogServiceClient, AsyncUnaryCall<T>> question)
    {
        cancellation.ThrowIfCancellationRequested();
        return peers.AskAsync(service, lab, invoker => question(new(invoker)), TimeSpan.FromMinutes(2));
    }

    public Task<AuditReport> CheckAsync(string service, Checkpoints? since) =>
        peers.AskAsync(
            service,
            lab,
            invoker =>
                new LogService.LogServiceClient(invoker).CheckLogAsync(
                    new() { Since = since, Institute = institute },
                    cancellationToken: cancellation
                ),
            TimeSpan.FromHours(12)
        );

    public Task<LoggedHistories> HistoriesAsync(
        string service,
        IEnumerable<string> streams,
        ReadHistoriesRequest.Types.Paths paths = default,
        Checkpoints? since = null
    )
    {
        var request = new ReadHistoriesRequest
        {
            StreamIds = { streams },
            Institute = institute,
            Paths = paths,
            SinceSize = since.Of(service, Tenant)?.Size ?? 0,
        };
        return AskAsync(service, log => log.ReadHistoriesAsync(request));
    }

    /// <summary>A file as it is stored, or null.</summary>
    public async Task<byte[]?> FileAsync(KeptFile file) =>
        await AskAsync(file.Place.Service, log => log.ReadKeptFileAsync(new() { Sha256 = file.Sha256 }))
            is { Name.Length: > 0 } found
            ? found.Content.ToByteArray()
            : null;

    /// <summary>A document as Certification shows it, or null.</summary>
    public async Task<Document?> DocumentAsync(string name)
    {
        try
        {
            return await peers.AskAsync(ServiceNames.Certification, lab, certification =>
                new DocumentService.DocumentServiceClient(certification).GetDocumentAsync(new() { Document = name })
            );
        }
        catch (RefusalException absent) when (absent.Code == StatusCode.NotFound)
        {
            return null;
        }
    }

    /// <summary>Refuses earlier checkpoints that would be held against nothing.</summary>
    public void RequireOwn(Checkpoints? since)
    {
        if (since is not null && Keepers.All(service => since.Of(service, Tenant) is null))
        {
            throw Refuse.Invalid("since", "checkpoints_foreign");
        }
    }
}
