using System.Text;
using Calibration.Contracts.Api;
using Calibration.Contracts.Client;
using Calibration.ServiceDefaults.Hosting;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;

namespace Calibration.Services.Tests.Access;

/// <summary>How a call ended, and all that it said.</summary>
internal sealed record Outcome(StatusCode Code, string Reason, string Said);

/// <summary>Calls any method of the .proto files, without its generated client. On the wire, every kind of call is a stream.</summary>
internal sealed class Rpc(TestSystem system) : IDisposable
{
    // A stream that follows a lab never ends by itself.
    private static readonly TimeSpan Listening = TimeSpan.FromSeconds(2);

    private static readonly Marshaller<byte[]> Bytes = Marshallers.Create(bytes => bytes, bytes => bytes);

    private readonly Dictionary<string, CalibrationClient> services = ServiceNames.All.ToDictionary(
        name => name,
        name => new CalibrationClient(system.AddressOf(name), token: null)
    );

    public static IReadOnlyList<MethodDescriptor> All { get; } =
    [.. ApiCatalog.Services.SelectMany(service => service.Methods)];

    public static IMessage EmptyRequest(MethodDescriptor method) => method.InputType.Parser.ParseFrom([]);

    public static bool IsWrite(MethodDescriptor method) => method.InputType.FindFieldByName("request_id") is not null;

    /// <summary>The front door.</summary>
    public CalibrationClient Door => system.Client;

    /// <summary>The own port of each service that answers a method, where nothing that the door does can help.</summary>
    public IEnumerable<CalibrationClient> Behind(MethodDescriptor method) =>
        method.Service.ServedBy() is { Length: > 0 } name ? [services[name]] : services.Values;

    /// <summary>Where a user's call goes: the front door if it has a route.</summary>
    public CalibrationClient Nearest(MethodDescriptor method) =>
        method.Service.IsInternal() || method.Service.ServedBy().Length == 0 ? Behind(method).First() : Door;

    /// <param name="mayStayOpen">True if the caller is one who may follow a stream, which is then left after a while.</param>
    public static async Task<Outcome> CallAsync(
        CalibrationClient port,
        string? token,
        MethodDescriptor method,
        IMessage request,
        Metadata? headers = null,
        bool mayStayOpen = false
    )
    {
        var said = new StringBuilder();
        var deadline =
            DateTime.UtcNow
            + (
                mayStayOpen && method is { IsServerStreaming: true, IsClientStreaming: false }
                    ? Listening
                    : Eventually.Deadline
            );
        using var call = port.As(token)
            .Invoker.AsyncDuplexStreamingCall(
                new Method<byte[], byte[]>(
                    MethodType.DuplexStreaming,
                    method.Service.FullName,
                    method.Name,
                    Bytes,
                    Bytes
                ),
                null,
                new(headers ?? [], deadline)
            );
        try
        {
            await SendAsync(call.RequestStream, request);
            await foreach (var answer in call.ResponseStream.ReadAllAsync())
            {
                said.Append(Encoding.UTF8.GetString(answer));
            }

            return new(StatusCode.OK, "", said.ToString());
        }
        catch (RpcException failure)
        {
            var error = ApiError.From(failure);
            return new(error.Code, error.Reason, said.Append(error.Message.English).ToString());
        }
    }

    public void Dispose()
    {
        foreach (var service in services.Values)
        {
            service.Dispose();
        }
    }

    // A refusal may come before the request has gone. The answers then tell it.
    private static async Task SendAsync(IClientStreamWriter<byte[]> requests, IMessage request)
    {
        await requests.WriteAsync(request.ToByteArray()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await requests.CompleteAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
