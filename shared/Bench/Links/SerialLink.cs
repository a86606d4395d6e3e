using System.IO.Ports;

namespace Calibration.Bench.Links;

/// <summary>How a serial port is set.</summary>
/// <param name="Baud">Its speed.</param>
/// <param name="Format">Data bits, parity and stop bits, such as 8N1 or 7E2.</param>
/// <param name="Handshake">Its flow control.</param>
/// <param name="RtsWhileSending">True for a modem or converter that sends only while RTS is raised.</param>
public sealed record SerialSettings(
    int Baud,
    string Format,
    Handshake Handshake = Handshake.None,
    bool RtsWhileSending = false
)
{
    /// <summary>Whether a text is a format.</summary>
    public static bool IsFormat(string text) => text is ['7' or '8', 'N' or 'E' or 'O', '1' or '2'];
}

/// <summary>A serial port. Reads block, since on Windows the asynchronous ones ignore their timeout.</summary>
public sealed class SerialLink(string name, SerialSettings settings) : ILink
{
    private SerialPort? port;

    /// <inheritdoc/>
    public string Address => name;

    /// <inheritdoc/>
    public void Open()
    {
        if (port is not null)
        {
            return;
        }

        var parity = settings.Format[1] switch
        {
            'E' => Parity.Even,
            'O' => Parity.Odd,
            _ => Parity.None,
        };
        port = new(
            name,
            settings.Baud,
            parity,
            settings.Format[0] - '0',
            settings.Format[2] == '2' ? StopBits.Two : StopBits.One
        )
        {
            Handshake = settings.Handshake,
            ReadTimeout = 5000,
            WriteTimeout = 5000,
        };
        try
        {
            Use(open => open.Open());
        }
        catch (IOException)
        {
            Close();
            throw;
        }

        // A 34401A sends nothing until DTR is raised.
        Signal(open => open.DtrEnable = true);
        if (settings.Handshake is Handshake.None or Handshake.XOnXOff)
        {
            Signal(open => open.RtsEnable = !settings.RtsWhileSending);
        }
    }

    /// <inheritdoc/>
    public void Close()
    {
        Signal(open => open.Dispose());
        port = null;
    }

    /// <inheritdoc/>
    public void Write(byte[] bytes)
    {
        if (settings.RtsWhileSending)
        {
            Signal(open => open.RtsEnable = true);
        }

        Use(open => open.Write(bytes, 0, bytes.Length));
        if (settings.RtsWhileSending)
        {
            // Write returns when the driver has the bytes, not when they have left. A character is 11 bits.
            Thread.Sleep(TimeSpan.FromSeconds(11.0 * (bytes.Length + 1) / settings.Baud));
            Signal(open => open.RtsEnable = false);
        }
    }

    /// <inheritdoc/>
    public int Read(byte[] buffer, TimeSpan wait)
    {
        var count = 0;
        Use(open =>
        {
            // Only what has arrived is read: a read that times out can swallow a byte that comes at that moment.
            for (
                var until = Environment.TickCount64 + (long)wait.TotalMilliseconds;
                open.BytesToRead == 0 && Environment.TickCount64 < until;

            )
            {
                Thread.Sleep(2);
            }

            count = open.BytesToRead == 0 ? 0 : open.Read(buffer, 0, buffer.Length);
        });
        return count;
    }

    /// <inheritdoc/>
    public void Dispose() => Close();

    private void Signal(Action<SerialPort> change)
    {
        try
        {
            Use(change);
        }
        catch (IOException)
        {
            // A pseudo-terminal and some adapters have no modem lines, and an unplugged adapter cannot be closed.
        }
    }

    private void Use(Action<SerialPort> operation)
    {
        try
        {
            if (port is null)
            {
                throw new IOException("The port is closed.");
            }

            operation(port);
        }
        catch (Exception failure)
            when (failure
                    is UnauthorizedAccessException
                        or InvalidOperationException
                        or TimeoutException
                        or ArgumentException
            )
        {
            throw new IOException(failure.InnerException?.Message ?? failure.Message, failure);
        }
    }
}
