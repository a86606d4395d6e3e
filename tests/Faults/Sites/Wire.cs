using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace Calibration.Faults.Sites;

/// <summary>Passes connections on to one of the site's own ports on loopback, and can be made to fail as a network does.</summary>
internal sealed class Wire : IDisposable
{
    private readonly TcpListener listener;
    private readonly IPEndPoint server;
    private readonly ConcurrentDictionary<Socket, bool> open = new();
    private volatile bool losesAnswers;
    private volatile bool unplugged;

    public Wire(int port, int serverPort)
    {
        (Port, server, listener) = (port, new(IPAddress.Loopback, serverPort), new(IPAddress.Loopback, port));
        listener.Start();
        _ = AcceptAsync();
    }

    public int Port { get; }

    /// <summary>Resets every connection. New ones are taken at once.</summary>
    public void Cut()
    {
        foreach (var socket in open.Keys)
        {
            socket.Close(timeout: 0);
        }
    }

    /// <summary>For a while the server gets what is sent and its answers are lost, so a sender cannot know what was done. Then the wire is cut.</summary>
    public async Task LoseAnswersAsync(TimeSpan time)
    {
        losesAnswers = true;
        await Task.Delay(time);
        Cut();
        losesAnswers = false;
    }

    /// <summary>Cuts the wire, and for a while resets each new connection too.</summary>
    public async Task UnplugAsync(TimeSpan time)
    {
        unplugged = true;
        Cut();
        await Task.Delay(time);
        unplugged = false;
    }

    public void Dispose()
    {
        listener.Dispose();
        Cut();
    }

    // Both of these end by an exception when a socket is closed, and nothing waits for them.
    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = ServeAsync(await listener.AcceptSocketAsync());
        }
    }

    private async Task ServeAsync(Socket client)
    {
        using var near = client;
        using var far = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        open[near] = near.NoDelay = true;
        try
        {
            if (!unplugged)
            {
                await far.ConnectAsync(server);
                await Task.WhenAny(CopyAsync(near, far, isAnswer: false), CopyAsync(far, near, isAnswer: true));
            }
        }
        finally
        {
            open.TryRemove(near, out _);
        }
    }

    private async Task CopyAsync(Socket from, Socket to, bool isAnswer)
    {
        // A network delivers nothing after bytes that it has lost.
        var lost = false;
        var buffer = new byte[32 << 10];
        while (await from.ReceiveAsync(buffer.AsMemory()) is > 0 and var count)
        {
            lost |= isAnswer && losesAnswers;
            if (!lost)
            {
                await to.SendAsync(buffer.AsMemory(0, count));
            }
            else if (!losesAnswers)
            {
                return;
            }
        }
    }
}
