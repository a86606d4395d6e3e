using System.Runtime.InteropServices;

namespace Calibration.Cli.Launcher.Processes;

/// <summary>A POSIX signal, by its number.</summary>
internal enum ProcessSignal
{
    Int = 2,
    Kill = 9,
    Term = 15,
}

internal static class Signals
{
    /// <summary>Sends the signal to one process. A process that has gone already is no error.</summary>
    public static void SendTo(this ProcessSignal signal, int processId)
    {
        // Zero and below would address whole groups of processes.
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(processId);
        _ = Kill(processId, (int)signal);
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int processId, int signal);
}
