using System.Text.Json;
using Calibration.Contracts.V1;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Grpc.Net.Client;

namespace Calibration.Contracts.Client;

/// <summary>A connection to the front door, under one token.</summary>
public sealed partial class CalibrationClient : IDisposable
{
    /// <summary>The largest answer that is accepted, in bytes.</summary>
    public const int LargestAnswer = 256 << 20;

    private readonly GrpcChannel channel;
    private readonly bool ownsChannel;

    /// <summary>A client of the gRPC address. Nothing is sent until the first call.</summary>
    public CalibrationClient(Uri grpcUrl, string? token, HttpMessageHandler? handler = null)
        : this(Open(grpcUrl, handler), token, ownsChannel: true) { }

    private CalibrationClient(GrpcChannel channel, string? token, bool ownsChannel)
    {
        this.channel = channel;
        this.ownsChannel = ownsChannel;
        Token = token;
        Invoker = token is null
            ? channel.CreateCallInvoker()
            : channel.Intercept(headers => [.. headers, new("authorization", "Bearer " + token)]);
    }

    /// <summary>The token that every call carries.</summary>
    public string? Token { get; }

    /// <summary>Makes calls under the token, for any generated client.</summary>
    public CallInvoker Invoker { get; }

    /// <summary>Verifications and their readings.</summary>
    public VerificationService.VerificationServiceClient Verifications => new(Invoker);

    /// <summary>Checking and approval.</summary>
    public ReviewService.ReviewServiceClient Reviews => new(Invoker);

    /// <summary>Issued documents.</summary>
    public DocumentService.DocumentServiceClient Documents => new(Invoker);

    /// <summary>A new request id.</summary>
    public static string NewRequestId() => Guid.CreateVersion7().ToString("N");

    /// <summary>Connects by the portal's address, which tells the gRPC one.</summary>
    /// <exception cref="HttpRequestException">Nothing answers there as the portal does.</exception>
    public static async Task<CalibrationClient> ConnectAsync(
        Uri portalUrl,
        string? token,
        CancellationToken cancellation = default
    )
    {
        using var http = new HttpClient(NewHandler(portalUrl));
        var answer = await http.GetStringAsync(new Uri(portalUrl, "/.well-known/calibration"), cancellation);
        try
        {
            using var json = JsonDocument.Parse(answer);
            return new(new Uri(json.RootElement.GetProperty("grpc").GetString() ?? ""), token);
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or UriFormatException)
        {
            throw new HttpRequestException($"{portalUrl} is not a Calibration portal.", error);
        }
    }

    /// <summary>A client on the same connection, under another token. It lasts as long as this one.</summary>
    public CalibrationClient As(string? token) => new(channel, token, ownsChannel: false);

    /// <inheritdoc/>
    public void Dispose()
    {
        if (ownsChannel)
        {
            channel.Dispose();
        }
    }

    // Given a bare handler, a channel manages its own connections: after an outage it waits up to two minutes, and may never
    // connect again. Given an HTTP client, it connects whenever a call needs it to.
    private static GrpcChannel Open(Uri url, HttpMessageHandler? handler) =>
        GrpcChannel.ForAddress(
            url,
            new()
            {
                MaxReceiveMessageSize = LargestAnswer,
                HttpClient = new HttpClient(handler ?? NewHandler(url), disposeHandler: handler is null)
                {
                    Timeout = Timeout.InfiniteTimeSpan,
                },
                DisposeHttpClient = true,
            }
        );

    // The pings find a connection that has died without a word, which a stream of readings would otherwise wait on for ever.
    private static SocketsHttpHandler NewHandler(Uri url) =>
        new()
        {
            UseProxy = !url.IsLoopback,
            EnableMultipleHttp2Connections = true,
            ConnectTimeout = TimeSpan.FromSeconds(10),
            KeepAlivePingDelay = TimeSpan.FromSeconds(20),
            KeepAlivePingTimeout = TimeSpan.FromSeconds(20),
        };
}
