using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Hosting;

namespace Calibration.ServiceDefaults.Access;

/// <summary>What Registry knows of a caller. Registry has its own; the other services ask it.</summary>
public interface IStandings
{
    /// <summary>The caller's present name, lab, roles and authorisations.</summary>
    /// <exception cref="Api.RefusalException">UNAUTHENTICATED if the token has been revoked.</exception>
    Task<Caller> IntrospectAsync(Caller claimed, TimeSpan patience);

    /// <exception cref="Api.RefusalException">The credential is wrong, or there have been too many guesses.</exception>
    Task ConfirmCredentialAsync(Caller signer, string credential);
}

internal sealed class RegistryStandings(Peers peers) : IStandings
{
    public Task<Caller> IntrospectAsync(Caller claimed, TimeSpan patience) =>
        peers.AskAsync(
            ServiceNames.Registry,
            null,
            registry => new AccessService.AccessServiceClient(registry).IntrospectAsync(claimed),
            patience
        );

    public Task ConfirmCredentialAsync(Caller signer, string credential) =>
        peers.AskAsync(ServiceNames.Registry, signer.Lab, registry =>
            new AccessService.AccessServiceClient(registry).ConfirmCredentialAsync(
                new() { PersonId = signer.PersonId, Credential = credential }
            )
        );
}
