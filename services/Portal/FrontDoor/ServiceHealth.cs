using System.Net;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Calibration.Portal.FrontDoor;

/// <summary>A service is healthy while one of its replicas is ready.</summary>
internal sealed class ServiceHealth(IReadOnlyList<Uri> replicas, HttpMessageInvoker client) : IHealthCheck
{
    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context,
        CancellationToken cancellationToken = default
    ) =>
        (await Task.WhenAll(replicas.Select(replica => IsReadyAsync(replica, cancellationToken)))).Contains(true)
            ? HealthCheckResult.Healthy()
            : HealthCheckResult.Unhealthy();

    private async Task<bool> IsReadyAsync(Uri replica, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(replica, "/health/ready"))
        {
            Version = HttpVersion.Version20,
            VersionPolicy = HttpVersionPolicy.RequestVersionExact,
        };
        try
        {
            using var response = await client.SendAsync(request, cancellation);
            return response.IsSuccessStatusCode;
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException)
        {
            return false;
        }
    }
}
