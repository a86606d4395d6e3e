using System.Globalization;
using System.Net;
using System.Threading.RateLimiting;
using Calibration.ServiceDefaults.Hosting;

namespace Calibration.Portal.FrontDoor;

/// <summary>
/// Refuses, without queueing, what one address asks beyond <c>CALIB_RATE_LIMIT</c> requests a second. A stream counts
/// once, and health not at all.
/// </summary>
internal sealed class RateLimit : IMiddleware, IDisposable
{
    private const int Default = 10_000;

    private readonly PartitionedRateLimiter<IPAddress> limiter;
    private readonly Lazy<DoorRefusal> refusal;

    public RateLimit(ServiceSettings settings)
    {
        var limit = settings.Option("RATE_LIMIT") is { } given
            ? int.Parse(given, CultureInfo.InvariantCulture)
            : Default;
        var window = new FixedWindowRateLimiterOptions
        {
            PermitLimit = limit,
            Window = TimeSpan.FromSeconds(1),
            AutoReplenishment = false,
        };
        limiter = PartitionedRateLimiter.Create<IPAddress, IPAddress>(address =>
            RateLimitPartition.GetFixedWindowLimiter(address, _ => window)
        );
        refusal = new(() => DoorRefusal.TooMany(limit));
    }

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        if (context.Request.Path.StartsWithSegments("/health"))
        {
            return next(context);
        }

        using var lease = limiter.AttemptAcquire(context.Connection.RemoteIpAddress ?? IPAddress.None);
        return lease.IsAcquired ? next(context) : refusal.Value.WriteAsync(context);
    }

    public void Dispose() => limiter.Dispose();
}
