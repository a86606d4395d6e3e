using System.Net;
using Calibration.Contracts.Client;
using Calibration.ServiceDefaults.Hosting;
using Calibration.ServiceDefaults.Operations;

namespace Calibration.Portal;

/// <summary>
/// The pages' way to the API: through the front door, like everyone else's. A page calls
/// <see cref="CalibrationClient.As"/> with its user's token.
/// </summary>
internal static class OwnClient
{
    public static void AddOwnClient(this IServiceCollection services, ServiceSettings settings) =>
        services.AddSingleton(provider =>
        {
            var certificate = provider.GetService<ServerCertificate>();
            var handler = new SocketsHttpHandler { UseProxy = false, EnableMultipleHttp2Connections = true };
            if (certificate is not null)
            {
                handler.SslOptions.RemoteCertificateValidationCallback = (_, shown, _, _) => certificate.Is(shown);
            }

            var address =
                settings.Grpc.Address.Equals(IPAddress.Any) || settings.Grpc.Address.Equals(IPAddress.IPv6Any)
                    ? IPAddress.Loopback
                    : settings.Grpc.Address;
            return new CalibrationClient(
                new UriBuilder(certificate is null ? "http" : "https", address.ToString(), settings.Grpc.Port).Uri,
                token: null,
                handler
            );
        });
}
