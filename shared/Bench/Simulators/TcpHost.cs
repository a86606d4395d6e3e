using System.Net;
using System.Net.Sockets;

namespace Calibration.Bench.Simulators;

/// <summary>Serves a simulator on a free loopback port, one connection at a time, as a serial server does.</summary>
public sealed class TcpHost : IDisposable
{
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(100);
    private readonly Socket listener = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
    private volatile bool stopped;

    /// <summary>Starts serving.</summary>
    public TcpHost(Simulator simulator)
    {
        listener.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        listener.Listen();
        Port = ((IPEndPoint)listener.LocalEndPoint!).Port;
        new Thread(() => Serve(simulator)) { IsBackground = true, Name = simulator.GetType().Name }.Start();
    }

    /// <summary>The port on 127.0.0.1.</summary>
    public int Port { get; }

    /// <summary>Switches the instrument off.</summary>
    public void Dispose()
    {
        stopped = true;
        listener.Dispose();
    }

    private void Serve(Simulator simulator)
    {
        while (!stopped)
        {
            try
            {
                using var client = listener.Accept();
                client.NoDelay = true;
                simulator.Serve(buffer => Receive(client, buffer), bytes => client.Send(bytes));
            }
            catch (Exception failure) when (failure is SocketException or ObjectDisposedException)
            {
                // The driver hung up, or the host was stopped.
            }
        }
    }

    private int Receive(Socket client, byte[] buffer)
    {
        while (!stopped)
        {
            if (client.Poll(Slice, SelectMode.SelectRead) && !stopped)
            {
                return client.Receive(buffer);
            }
        }

        return 0;
    }
}
