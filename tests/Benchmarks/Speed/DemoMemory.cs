using System.Diagnostics;
using System.Globalization;
using Calibration.Cli.Launcher.Processes;
using Calibration.Cli.Operations;

namespace Calibration.Benchmarks.Speed;

/// <summary>The memory of <c>calib demo --serve</c>, as the kernel counts it.</summary>
internal static class DemoMemory
{
    private const int MostMegabytes = 400;

    public static async Task<Table> MeasureAsync(CancellationToken cancellation)
    {
        using var folder = new WorkFolder(Path.GetTempPath());
        string[] arguments =
        [
            Checkout.PathOf("artifacts", "bin", "Cli", "release", "Calibration.Cli.dll"),
            "demo",
            "--serve",
            "--out",
            folder.Root,
        ];
        using var demo = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;
        demo.BeginOutputReadLine();
        try
        {
            while (!File.Exists(Path.Combine(folder.Root, "env")))
            {
                await Task.Delay(200, cancellation);
                _ = demo.HasExited
                    ? throw new InvalidOperationException($"The demo ended with status {demo.ExitCode}.")
                    : 0;
            }

            var status = await File.ReadAllLinesAsync($"/proc/{demo.Id}/status", cancellation);
            var table = new Table(
                "Memory after the demo",
                "The one process of `calib demo --serve`, with five services and the portal, as soon as it has issued the examples' documents. "
                    + "No collection is forced and no page is open. PostgreSQL is left out. A megabyte is 1,000,000 bytes.",
                "What",
                "MB",
                "Target"
            );
            table.Add(
                "Resident (VmRSS)",
                $"{Megabytes("VmRSS"):F0}",
                table.Judge(Megabytes("VmRSS") < MostMegabytes, $"under {MostMegabytes}")
            );
            table.Add(
                "Of that, the heaps and compiled code (RssAnon, RssShmem)",
                $"{Megabytes("RssAnon") + Megabytes("RssShmem"):F0}",
                ""
            );
            table.Add(
                "Of that, mapped files: the runtime and the assemblies (RssFile)",
                $"{Megabytes("RssFile"):F0}",
                ""
            );
            table.Add("The most that was resident (VmHWM)", $"{Megabytes("VmHWM"):F0}", "");
            return table;

            double Megabytes(string name) =>
                double.Parse(
                    status.Single(line => line.StartsWith(name + ':', StringComparison.Ordinal))[(name.Length + 1)..^2],
                    CultureInfo.InvariantCulture
                )
                * 1024
                / 1e6;
        }
        finally
        {
            if (!demo.HasExited)
            {
                ProcessSignal.Term.SendTo(demo.Id);
            }

            await demo.WaitForExitAsync(CancellationToken.None);
        }
    }
}
