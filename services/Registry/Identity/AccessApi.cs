using Calibration.Registry.Identity.Labs;
using Calibration.Registry.Identity.Sessions;
using Grpc.Core;

namespace Calibration.Registry.Identity;

internal sealed class AccessApi(Journal journal, Standings standings) : AccessService.AccessServiceBase
{
    public override async Task<Caller> Introspect(Caller request, ServerCallContext context) =>
        (await standings.ReadAsync(request)).Caller;

    public override async Task<ConfirmCredentialResponse> ConfirmCredential(
        ConfirmCredentialRequest request,
        ServerCallContext context
    )
    {
        await standings.ConfirmCredentialAsync(new() { PersonId = request.PersonId }, request.Credential);
        return new();
    }

    public override Task<Lab> FindLab(FindLabRequest request, ServerCallContext context) =>
        journal.LabAsync(request.LabId);

    public override async Task<ListAllLabsResponse> ListAllLabs(
        ListAllLabsRequest request,
        ServerCallContext context
    ) => new() { Labs = { await journal.LabsAsync() } };
}
