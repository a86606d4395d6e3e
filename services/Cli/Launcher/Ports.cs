using System.Net;
using System.Net.Sockets;

namespace Calibration.Cli.Launcher;

/// <summary>Hands out TCP ports that stay a deployment's own while the servers on them are stopped and restarted.</summary>
public sealed class Ports : IDisposable
{
    // Below the range from which Linux, macOS and Windows number outgoing connections, so none of those can take one.
    private const int First = 20_000;
    private const int End = 32_000;

    private readonly List<Socket> reservations = [];

    /// <summary>A free port on loopback.</summary>
    public int Next()
    {
        for (var attempt = 0; attempt < 1000; attempt++)
        {
            var port = Random.Shared.Next(First, End);

            // The UDP port of the same number tells other deployments that this one is spoken for, and is freed when we die.
            var reservation = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);
            if (
                Bind(reservation, IPAddress.Loopback, port) == SocketError.Success
                && Probe(IPAddress.Loopback, port) == SocketError.Success
            )
            {
                lock (reservations)
                {
                    reservations.Add(reservation);
                }

                return port;
            }

            reservation.Dispose();
        }

        throw new LaunchException("no-free-port", First, End - 1);
    }

    /// <summary>Refuses a port that cannot be listened on.</summary>
    internal static void Require(IPEndPoint port) =>
        _ = Probe(port.Address, port.Port) switch
        {
            SocketError.Success => port,
            SocketError.AddressAlreadyInUse => throw new LaunchException("port-busy", port.Port),
            SocketError.AccessDenied => throw new LaunchException("port-privileged", port.Port),
            _ => throw new LaunchException("address-foreign", port.Address),
        };

    /// <summary>Whether something accepts connections on a port of loopback.</summary>
    internal static Task<bool> AnswersAsync(int port, CancellationToken cancellation) =>
        AnswersAsync(new IPEndPoint(IPAddress.Loopback, port), cancellation);

    internal static async Task<bool> AnswersAsync(EndPoint port, CancellationToken cancellation)
    {
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        try
        {
            var everywhere =
                port is IPEndPoint { Address: var address }
                && (address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any));
            await socket.ConnectAsync(
                everywhere ? new IPEndPoint(IPAddress.Loopback, ((IPEndPoint)port).Port) : port,
                cancellation
            );
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    public void Dispose() => reservations.ForEach(reservation => reservation.Dispose());

    private static SocketError Probe(IPAddress address, int port)
    {
        using var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        return Bind(socket, address, port);
    }

    private static SocketError Bind(Socket socket, IPAddress address, int port)
    {
        try
        {
            socket.Bind(new IPEndPoint(address, port));
            return SocketError.Success;
        }
        catch (SocketException refusal)
        {
            return refusal.SocketErrorCode;
        }
    }
}
