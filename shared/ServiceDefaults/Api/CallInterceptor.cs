using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Access;
using Calibration.ServiceDefaults.Hosting;
using Calibration.ServiceDefaults.Operations;
using Calibration.ServiceDefaults.Store;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Microsoft.Extensions.Logging;

namespace Calibration.ServiceDefaults.Api;

/// <summary>Around every call: admits the caller, checks the request, and turns whatever goes wrong into a rich error.</summary>
public sealed partial class CallInterceptor(
    Gate gate,
    RequestChecks checks,
    ServiceIdentity service,
    ILogger<CallInterceptor> logger
) : Interceptor
{
    public override Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request,
        ServerCallContext context,
        UnaryServerMethod<TRequest, TResponse> continuation
    ) => ServeAsync(request, context, () => continuation(request, context));

    public override Task<TResponse> ClientStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        ServerCallContext context,
        ClientStreamingServerMethod<TRequest, TResponse> continuation
    ) => ServeAsync(null, context, () => continuation(requestStream, context));

    public override Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation
    ) => ServeAsync(request, context, () => Finished(continuation(request, responseStream, context)));

    /// <summary>A stream's method checks each of its requests itself, since one that is refused need not end the stream.</summary>
    public override Task DuplexStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        DuplexStreamingServerMethod<TRequest, TResponse> continuation
    ) => ServeAsync(null, context, () => Finished(continuation(requestStream, responseStream, context)));

    private static async Task<bool> Finished(Task task)
    {
        await task;
        return true;
    }

    private async Task<T> ServeAsync<T>(object? request, ServerCallContext call, Func<Task<T>> serve)
    {
        try
        {
            call.UserState[typeof(Caller)] = await gate.AdmitAsync(call);
            if (request is IMessage message)
            {
                checks.Check(message);
            }

            Telemetry.Follow(service.Name, request);
            var answer = await serve();
            Telemetry.Follow(service.Name, answer);
            return answer;
        }
        catch (Exception error) when (error is not RpcException)
        {
            throw call.CancellationToken.IsCancellationRequested
                ? new RpcException(Status.DefaultCancelled)
                : Explain(error, call)
                    .ToStatus(whole: CallPaths.JsonMethod(call.GetHttpContext()) is not null)
                    .ToRpcException();
        }
    }

    private RefusalException Explain(Exception error, ServerCallContext call)
    {
        switch (error)
        {
            case RefusalException refusal:
                return refusal;
            case RecordException record:
                return RefusalException.Of(record.Faults);
            case var _ when Failures.IsOutage(error):
                LogOutage(call.Method, error.GetBaseException().Message);
                return Refuse.Unavailable("database_unavailable");
            default:
                LogFailure(error, call.Method);
                return Refuse.Of(StatusCode.Internal, "", "internal");
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Method} could not reach the database: {Cause}")]
    private partial void LogOutage(string method, string cause);

    [LoggerMessage(LogLevel.Error, "{Method} failed")]
    private partial void LogFailure(Exception error, string method);
}
