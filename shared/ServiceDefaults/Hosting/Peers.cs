using System.Collections.Concurrent;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Access;
using Calibration.ServiceDefaults.Api;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Grpc.Net.Client;

namespace Calibration.ServiceDefaults.Hosting;

/// <summary>Questions to the other services. A question changes nothing, so it goes to the next replica if one does not answer.</summary>
public sealed class Peers(ServiceSettings settings, Tokens tokens) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly ConcurrentDictionary<Uri, Lazy<GrpcChannel>> channels = new();
    private int turn;

    /// <summary>Asks as this service, in a lab or in none.</summary>
    /// <exception cref="RefusalException">The other service's own, or UNAVAILABLE.</exception>
    public Task<T> AskAsync<T>(
        string service,
        Lab? lab,
        Func<CallInvoker, AsyncUnaryCall<T>> question,
        TimeSpan? patience = null
    ) => AskAsync(service, "Bearer " + tokens.ForService(lab), question, patience ?? Patience);

    /// <summary>Asks with the token of the call in hand, so that the other service applies that caller's rights.</summary>
    public Task<T> ForwardAsync<T>(
        string service,
        ServerCallContext call,
        Func<CallInvoker, AsyncUnaryCall<T>> question,
        TimeSpan? patience = null
    ) =>
        AskAsync(
            service,
            call.GetHttpContext().Request.Headers.Authorization.ToString(),
            question,
            patience ?? Patience
        );

    public void Dispose()
    {
        foreach (var channel in channels.Values)
        {
            channel.Value.Dispose();
        }
    }

    private async Task<T> AskAsync<T>(
        string service,
        string authorization,
        Func<CallInvoker, AsyncUnaryCall<T>> question,
        TimeSpan patience
    )
    {
        var replicas = settings.Peers.GetValueOrDefault(service) ?? [];
        var first = Interlocked.Increment(ref turn) & 0xFFFF;
        for (var tried = 0; tried < replicas.Count; tried++)
        {
            var address = replicas[(first + tried) % replicas.Count];
            var channel = channels.GetOrAdd(address, url => new(() => Open(url))).Value;
            try
            {
                using var call = question(channel.Intercept(new Credentials(authorization, patience)));
                return await call;
            }
            catch (RpcException failure)
            {
                if (ApiError.From(failure) is { Reason.Length: > 0, Code: not StatusCode.Unavailable } refusal)
                {
                    throw new RefusalException(refusal);
                }
            }
        }

        throw Refuse.Unavailable("service_unavailable", service);
    }

    // A channel's own reconnection waits up to two minutes, long after a restarted service is back. Its handler's does not.
    private static GrpcChannel Open(Uri url) =>
        GrpcChannel.ForAddress(
            url,
            new()
            {
                MaxReceiveMessageSize = CalibrationClient.LargestAnswer,
                DisposeHttpClient = true,
                HttpClient = new HttpClient(
                    new SocketsHttpHandler
                    {
                        UseProxy = false,
                        EnableMultipleHttp2Connections = true,
                        ConnectTimeout = TimeSpan.FromSeconds(3),
                    }
                )
                {
                    Timeout = Timeout.InfiniteTimeSpan,
                },
            }
        );

    private sealed class Credentials(string authorization, TimeSpan patience) : Interceptor
    {
        public override AsyncUnaryCall<TResponse> AsyncUnaryCall<TRequest, TResponse>(
            TRequest request,
            ClientInterceptorContext<TRequest, TResponse> context,
            AsyncUnaryCallContinuation<TRequest, TResponse> continuation
        ) =>
            continuation(
                request,
                new(
                    context.Method,
                    context.Host,
                    context
                        .Options.WithHeaders([new("authorization", authorization)])
                        .WithDeadline(DateTime.UtcNow + patience)
                )
            );
    }
}
