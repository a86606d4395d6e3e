using System.Diagnostics;
using System.Globalization;

namespace Calibration.Cli.Launcher.Processes;

/// <summary>
/// Remembers a child in a file, so that after a crash the next launcher can see it off before it starts another on the
/// same data. The record holds the boot and the start time, so a process that merely has the same id is never touched.
/// </summary>
internal sealed class ProcessRecord(string path)
{
    public void Write(int processId) => File.WriteAllText(path, Identity(processId) ?? "");

    public void Erase() => File.Delete(path);

    /// <summary>Ends the recorded process, if it still runs.</summary>
    public async Task EndLeftoverAsync(ProcessSignal stop, TimeSpan patience, CancellationToken cancellation)
    {
        var recorded = File.Exists(path) ? await File.ReadAllTextAsync(path, cancellation) : "";
        if (
            !int.TryParse(recorded.Split(' ')[0], CultureInfo.InvariantCulture, out var processId)
            || Identity(processId) != recorded
        )
        {
            return;
        }

        stop.SendTo(processId);
        var waited = Stopwatch.StartNew();
        while (Identity(processId) == recorded)
        {
            if (waited.Elapsed > patience)
            {
                ProcessSignal.Kill.SendTo(processId);
            }

            await Task.Delay(50, cancellation);
        }
    }

    private static string? Identity(int processId)
    {
        try
        {
            // proc_pid_stat(5): after the name in brackets come the state and, 19 fields on, the start time.
            var stat = File.ReadAllText(FormattableString.Invariant($"/proc/{processId}/stat"));
            var fields = stat[(stat.LastIndexOf(')') + 2)..].Split(' ');
            var boot = File.ReadAllText("/proc/sys/kernel/random/boot_id").Trim();
            return fields[0] == "Z" ? null : FormattableString.Invariant($"{processId} {fields[19]} {boot}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
