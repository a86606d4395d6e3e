using System.Text;
using static Calibration.Bench.Libc;

namespace Calibration.Bench.Simulators;

/// <summary>Serves a simulator on a pseudo-terminal, which a driver opens as a serial port. Linux only.</summary>
public sealed class TerminalHost : IDisposable
{
    private const int ReadWriteNoControllingTerminalCloseOnExec = 0x2 | 0x100 | 0x80000;
    private const short Readable = 0x1;
    private readonly int master;
    private readonly int slave;
    private volatile bool stopped;

    /// <summary>Starts serving.</summary>
    public TerminalHost(Simulator simulator)
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new BenchException(Fault.Setup, "setup.terminal", "Linux");
        }

        var name = new byte[128];
        master = OpenMaster(ReadWriteNoControllingTerminalCloseOnExec);
        if (master < 0 || Grant(master) != 0 || Unlock(master) != 0 || SlaveName(master, name, (nuint)name.Length) != 0)
        {
            throw new BenchException(Fault.Setup, "setup.terminal", "/dev/ptmx");
        }

        // Holding the far end open keeps the terminal alive while a driver closes and reopens it.
        slave = Open(name, ReadWriteNoControllingTerminalCloseOnExec);
        Path = Encoding.ASCII.GetString(name).TrimEnd('\0');
        new Thread(() => Serve(simulator)) { IsBackground = true, Name = simulator.GetType().Name }.Start();
    }

    /// <summary>The device that a driver opens.</summary>
    public string Path { get; }

    /// <summary>Switches the instrument off.</summary>
    public void Dispose() => stopped = true;

    private void Serve(Simulator simulator)
    {
        while (simulator.Serve(Receive, bytes => _ = Write(master, bytes, (nuint)bytes.Length)))
        {
            simulator.FallSilent();
        }

        _ = Close(slave);
        _ = Close(master);
    }

    private int Receive(byte[] buffer)
    {
        while (!stopped)
        {
            var wait = new PollRequest { Descriptor = master, Events = Readable };
            if (Poll(ref wait, 1, 100) > 0 && Read(master, buffer, (nuint)buffer.Length) is > 0 and var count)
            {
                return (int)count;
            }
        }

        return 0;
    }
}
