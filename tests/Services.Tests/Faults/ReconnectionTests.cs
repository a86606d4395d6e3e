using System.Net;
using System.Net.Sockets;
using Calibration.Cli.Launcher;
using Calibration.Contracts.Client;

namespace Calibration.Services.Tests.Faults;

public sealed class ReconnectionTests
{
    [Fact]
    public async Task After_an_outage_a_client_s_very_next_call_connects()
    {
        var cancellation = TestContext.Current.CancellationToken;
        using var ports = new Ports();
        var port = ports.Next();
        using var client = new CalibrationClient(new($"http://127.0.0.1:{port}"), token: null);
        await Refused.ByAsync(client.Identity.WhoAmIAsync(new(), cancellationToken: cancellation));

        using var server = new TcpListener(IPAddress.Loopback, port);
        server.Start();
        var accepted = server.AcceptSocketAsync(cancellation).AsTask();
        using var call = client.Identity.WhoAmIAsync(new(), cancellationToken: cancellation);

        Assert.Same(accepted, await Task.WhenAny(accepted, call.ResponseAsync));
        (await accepted).Dispose();
    }
}
