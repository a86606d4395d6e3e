using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Access;
using Calibration.ServiceDefaults.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace Calibration.Services.Tests.Access;

/// <summary>Asks Registry what Acquisition and Certification ask it before a signature.</summary>
internal static class Signing
{
    public static Task ConfirmAsync(this TestSystem system, Person person, string credential) =>
        system.AskRegistryAsync(registry =>
            registry.ConfirmCredentialAsync(new() { PersonId = person.Id, Credential = credential })
        );

    public static async Task<T> AskRegistryAsync<T>(
        this TestSystem system,
        Func<AccessService.AccessServiceClient, Grpc.Core.AsyncUnaryCall<T>> question
    )
    {
        using var registry = new CalibrationClient(
            system.AddressOf(ServiceNames.Registry),
            system.ServiceToken(lab: null)
        );
        return await question(new(registry.Invoker));
    }

    public static string ServiceToken(this TestSystem system, Lab? lab) => system.Acquisition<Tokens>().ForService(lab);

    /// <summary>A service's own port, behind the front door.</summary>
    public static Uri AddressOf(this TestSystem system, string service) =>
        system.Acquisition<ServiceSettings>().Peers[service][0];

    private static T Acquisition<T>(this TestSystem system)
        where T : notnull => system.Deployment.ServicesOf(ServiceNames.Acquisition).GetRequiredService<T>();
}
