using System.Runtime.InteropServices;

namespace Calibration.Bench;

/// <summary>What .NET lacks on Unix: pseudo-terminals, and flushing a folder.</summary>
internal static class Libc
{
    [DllImport("libc", EntryPoint = "fsync")]
    public static extern int Flush(int descriptor);

    [DllImport("libc", EntryPoint = "posix_openpt")]
    public static extern int OpenMaster(int flags);

    [DllImport("libc", EntryPoint = "grantpt")]
    public static extern int Grant(int descriptor);

    [DllImport("libc", EntryPoint = "unlockpt")]
    public static extern int Unlock(int descriptor);

    [DllImport("libc", EntryPoint = "ptsname_r")]
    public static extern int SlaveName(int descriptor, [Out] byte[] name, nuint length);

    [DllImport("libc", EntryPoint = "open")]
    public static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "close")]
    public static extern int Close(int descriptor);

    [DllImport("libc", EntryPoint = "poll")]
    public static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    [DllImport("libc", EntryPoint = "read")]
    public static extern nint Read(int descriptor, [Out] byte[] buffer, nuint length);

    [DllImport("libc", EntryPoint = "write")]
    public static extern nint Write(int descriptor, byte[] buffer, nuint length);

    [StructLayout(LayoutKind.Sequential)]
    public struct PollRequest
    {
        public int Descriptor;
        public short Events;
        public short Returned;
    }
}
