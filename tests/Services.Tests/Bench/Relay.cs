using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Calibration.Services.Tests.Bench;

/// <summary>A front door on loopback that passes gRPC on to a test's own system, and can fail without disturbing that system.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener portal = new(IPAddress.Loopback, 0);
    private readonly TcpListener grpc = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource stop = new();
    private volatile Passing passing;

    public Relay(Uri server)
    {
        _ = AcceptAsync(portal, TellAddressAsync);
        _ = AcceptAsync(grpc, client => PassOnAsync(client, server));
    }

    public enum Passing
    {
        Everything,

        /// <summary>The server gets each request, and its answer is lost.</summary>
        RequestsOnly,

        Nothing,
    }

    public Passing Passes
    {
        get => passing;
        set => passing = value;
    }

    public string Url => $"http://{portal.LocalEndpoint}/";

    public void Dispose()
    {
        stop.Cancel();
        portal.Dispose();
        grpc.Dispose();
        stop.Dispose();
    }

    private async Task AcceptAsync(TcpListener listener, Func<NetworkStream, Task> serve)
    {
        listener.Start();
        for (var token = stop.Token; ; )
        {
            _ = ServeAsync(await listener.AcceptTcpClientAsync(token));
        }

        async Task ServeAsync(TcpClient client)
        {
            using (client)
            {
                await (Passes == Passing.Nothing ? Task.CompletedTask : serve(client.GetStream()));
            }
        }
    }

    private async Task TellAddressAsync(NetworkStream client)
    {
        using var request = new StreamReader(client);
        while (await request.ReadLineAsync() is { Length: > 0 }) { }

        var body = $$"""{"grpc":"http://{{grpc.LocalEndpoint}}/"}""";
        await client.WriteAsync(
            Encoding.ASCII.GetBytes(
                $"HTTP/1.1 200 OK\r\nContent-Length: {body.Length}\r\nConnection: close\r\n\r\n{body}"
            )
        );
    }

    private async Task PassOnAsync(NetworkStream client, Uri address)
    {
        using var server = new TcpClient { NoDelay = true };
        await server.ConnectAsync(address.Host, address.Port);
        await Task.WhenAny(
            CopyAsync(client, server.GetStream(), isAnswer: false),
            CopyAsync(server.GetStream(), client, isAnswer: true)
        );
    }

    private async Task CopyAsync(Stream from, Stream to, bool isAnswer)
    {
        var buffer = new byte[16384];
        while (await from.ReadAsync(buffer, stop.Token) is > 0 and var count && Passes != Passing.Nothing)
        {
            await to.WriteAsync(buffer.AsMemory(0, isAnswer && Passes == Passing.RequestsOnly ? 0 : count));
        }
    }
}
