using System.Diagnostics;
using System.Net;
using Yarp.ReverseProxy.Forwarder;

namespace Calibration.Portal.FrontDoor;

/// <summary>Passes calls to the replicas of one service in turn, stepping over those that take no connection.</summary>
internal sealed partial class Forwarder(
    string service,
    IReadOnlyList<Uri> replicas,
    HttpMessageInvoker client,
    IHttpForwarder proxy,
    ILogger<Forwarder> logger
)
{
    private const long QuietMilliseconds = 10_000;

    private static readonly ForwarderRequestConfig Config = new()
    {
        Version = HttpVersion.Version20,
        VersionPolicy = HttpVersionPolicy.RequestVersionExact,

        // A bench may stream nothing for as long as a pressure takes to settle. Dead peers are found by pings.
        ActivityTimeout = TimeSpan.FromHours(12),
    };

    private readonly string[] prefixes = [.. replicas.Select(replica => replica.AbsoluteUri)];
    private uint turn;
    private long quietUntil;

    /// <summary>The connections that all forwarders share.</summary>
    public static SocketsHttpHandler CreateHandler() =>
        new()
        {
            UseProxy = false,
            UseCookies = false,
            AllowAutoRedirect = false,
            EnableMultipleHttp2Connections = true,
            ActivityHeadersPropagator = new ReverseProxyPropagator(DistributedContextPropagator.Current),
            ConnectTimeout = TimeSpan.FromSeconds(5),
            KeepAlivePingDelay = TimeSpan.FromSeconds(30),
            KeepAlivePingTimeout = TimeSpan.FromSeconds(20),

            // So that a name which stands for several replicas is looked up again.
            PooledConnectionLifetime = TimeSpan.FromMinutes(2),
        };

    public async Task ForwardAsync(HttpContext context)
    {
        var first = Interlocked.Increment(ref turn);
        for (var tried = 0u; tried < prefixes.Length; tried++)
        {
            var replica = prefixes[(first + tried) % prefixes.Length];
            var error = await proxy.SendAsync(context, replica, client, Config, ClientAddress.Instance);
            if (
                error == ForwarderError.None
                || context.Response.HasStarted
                || context.RequestAborted.IsCancellationRequested
            )
            {
                return;
            }

            var cause = context.GetForwarderErrorFeature()?.Exception;
            context.Response.Clear();
            context.Features.Set<IForwarderErrorFeature>(null);
            if (
                cause?.GetBaseException() is BadHttpRequestException
                {
                    StatusCode: StatusCodes.Status413PayloadTooLarge
                }
            )
            {
                await DoorRefusal.TooLarge.WriteAsync(context);
                return;
            }

            // A replica that is down fails every other call, and a line for each would fill the disk.
            if (Environment.TickCount64 >= Volatile.Read(ref quietUntil))
            {
                Volatile.Write(ref quietUntil, Environment.TickCount64 + QuietMilliseconds);
                LogFailure(service, replica, cause?.GetBaseException().Message);
            }

            // After any other failure the body is spent and the call may have been acted on: repeating it is for the caller.
            if (!NeverConnected(cause))
            {
                break;
            }
        }

        await DoorRefusal.Unavailable(service).WriteAsync(context);
    }

    private static bool NeverConnected(Exception? cause) =>
        cause
            is HttpRequestException
                {
                    HttpRequestError: HttpRequestError.ConnectionError or HttpRequestError.NameResolutionError
                }
                or OperationCanceledException { InnerException: TimeoutException };

    [LoggerMessage(LogLevel.Warning, "{Service} at {Replica} did not answer: {Cause}")]
    private partial void LogFailure(string service, string replica, string? cause);

    /// <summary>Tells the service who called, in place of whatever the caller claimed. The portal's cookies stay behind.</summary>
    private sealed class ClientAddress : HttpTransformer
    {
        public static ClientAddress Instance { get; } = new();

        public override async ValueTask TransformRequestAsync(
            HttpContext httpContext,
            HttpRequestMessage proxyRequest,
            string destinationPrefix,
            CancellationToken cancellationToken
        )
        {
            await base.TransformRequestAsync(httpContext, proxyRequest, destinationPrefix, cancellationToken);
            proxyRequest.Headers.Host = null;
            proxyRequest.Headers.Remove("Cookie");
            proxyRequest.Headers.Remove("X-Forwarded-For");
            proxyRequest.Headers.TryAddWithoutValidation(
                "X-Forwarded-For",
                httpContext.Connection.RemoteIpAddress?.ToString()
            );
        }
    }
}
