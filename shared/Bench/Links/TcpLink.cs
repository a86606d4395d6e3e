using System.Net.Sockets;

namespace Calibration.Bench.Links;

/// <summary>A raw TCP socket, to an instrument or to a serial server.</summary>
public sealed class TcpLink(string host, int port) : ILink
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);
    private Socket? socket;

    /// <inheritdoc/>
    public string Address => $"{host}:{port}";

    /// <inheritdoc/>
    public void Open()
    {
        if (socket is not null)
        {
            return;
        }

        var opening = new Socket(SocketType.Stream, ProtocolType.Tcp)
        {
            NoDelay = true,
            SendTimeout = (int)Patience.TotalMilliseconds,
        };
        try
        {
            // Not ConnectAsync: a vent must not wait for a free thread of the pool.
            opening.Blocking = false;
            try
            {
                opening.Connect(
                    System.Net.Dns.GetHostAddresses(host).OrderBy(address => address.AddressFamily).First(),
                    port
                );
            }
            catch (SocketException pending)
                when (pending.SocketErrorCode is SocketError.WouldBlock or SocketError.InProgress)
            {
                List<Socket> writable = [opening],
                    failed = [opening];
                Socket.Select(null, writable, failed, Patience);
                var error = (int)opening.GetSocketOption(SocketOptionLevel.Socket, SocketOptionName.Error)!;
                if (error != 0 || writable.Count == 0)
                {
                    throw new SocketException(error != 0 ? error : (int)SocketError.TimedOut);
                }
            }

            opening.Blocking = true;
            socket = opening;
        }
        catch (Exception failure) when (failure is SocketException or ArgumentException or InvalidOperationException)
        {
            opening.Dispose();
            throw new IOException(failure.Message, failure);
        }
    }

    /// <inheritdoc/>
    public void Close()
    {
        socket?.Dispose();
        socket = null;
    }

    /// <inheritdoc/>
    public void Write(byte[] bytes) => Use(open => open.Send(bytes));

    /// <inheritdoc/>
    public int Read(byte[] buffer, TimeSpan wait) =>
        Use(open =>
        {
            if (!open.Poll(wait, SelectMode.SelectRead))
            {
                return 0;
            }

            if (open.Receive(buffer) is not (> 0 and var count))
            {
                throw new SocketException((int)SocketError.ConnectionReset);
            }

            return count;
        });

    /// <inheritdoc/>
    public void Dispose() => Close();

    private int Use(Func<Socket, int> operation)
    {
        try
        {
            if (socket is null)
            {
                throw new SocketException((int)SocketError.NotConnected);
            }

            return operation(socket);
        }
        catch (SocketException failure)
        {
            throw new IOException(failure.Message, failure);
        }
    }
}
