using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using System.Text;
using Calibration.Benchmarks.Speed;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Google.Protobuf;

namespace Calibration.Benchmarks.Imports;

/// <summary>Imports a ledger, and one ten times as long, each into a private system of its own, and prints the ratios.</summary>
internal static class ImportBenchmark
{
    private const int Factor = 10;
    private const int WarmUpRows = 500;

    public static Task<int> RunAsync(string[] arguments)
    {
        var rows = new Option<int>("--rows")
        {
            Description = "Rows of the shorter ledger.",
            DefaultValueFactory = _ => 5000,
        };
        var command = new Command(
            "import",
            "Compares a long import with a short one. Exit 1 if it costs more than in proportion."
        )
        {
            rows,
        };
        command.SetAction(
            async (line, cancellation) =>
            {
                var count = line.GetValue(rows);
                var (small, large) = (
                    await MeasureAsync(count, cancellation),
                    await MeasureAsync(Factor * count, cancellation)
                );
                Console.WriteLine(
                    FormattableString.Invariant(
                        $"| Measure | {count:N0} rows | {Factor * count:N0} rows | Ratio |\n| --- | --- | --- | --- |"
                    )
                );
                foreach (var (one, other) in small.Zip(large))
                {
                    Console.WriteLine(
                        FormattableString.Invariant(
                            $"| {one.Name} | {one.Value:F1} | {other.Value:F1} | {other.Value / one.Value:F1} |"
                        )
                    );
                }

                return small
                    .Zip(large)
                    .Any(pair => pair.First.IsTarget && pair.Second.Value > Factor * pair.First.Value)
                    ? 1
                    : 0;
            }
        );
        return command.Parse(arguments).InvokeAsync();
    }

    private static async Task<(string Name, double Value, bool IsTarget)[]> MeasureAsync(
        int rows,
        CancellationToken cancellation
    )
    {
        await using var system = await PrivateSystem.StartAsync(cancellation);
        await ImportAsync(system, Ledger("W", WarmUpRows));
        var request = Ledger("S", rows);
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        var (allocated, processor, clock) = (
            GC.GetTotalAllocatedBytes(),
            Environment.CpuUsage.TotalTime,
            Stopwatch.StartNew()
        );
        var import = ImportAsync(system, request);
        var resident = 0L;
        while (await Task.WhenAny(import, Task.Delay(50, cancellation)) != import)
        {
            resident = Math.Max(resident, Environment.WorkingSet);
        }

        var report = await import;
        if (report is not { Applied: true, Bad: 0 } || report.Added != rows)
        {
            throw new InvalidOperationException($"The import added {report.Added} of {rows} rows.");
        }

        return
        [
            ("Time to the answer, s", clock.Elapsed.TotalSeconds, true),
            (
                "Processor time, without PostgreSQL's, s",
                (Environment.CpuUsage.TotalTime - processor).TotalSeconds,
                false
            ),
            ("Most resident memory of the process, MB", resident / 1e6, true),
            ("Allocated, MB", (GC.GetTotalAllocatedBytes() - allocated) / 1e6, false),
        ];
    }

    private static Task<LedgerImport> ImportAsync(PrivateSystem system, ImportLedgerRequest request) =>
        system.Client.Register.ImportLedgerAsync(request, cancellationToken: system.Cancellation).ResponseAsync;

    private static ImportLedgerRequest Ledger(string prefix, int rows)
    {
        var text = new StringBuilder(
            "序号,器具名称,出厂编号,管理编号,规格型号,生产厂家,测量范围,准确度等级,使用单位,安装地点,检定日期,检定周期,证书编号\n"
        );
        for (var row = 1; row <= rows; row++)
        {
            text.Append(
                    CultureInfo.InvariantCulture,
                    $"{row},压力表,{prefix}{row:D6},JL-{prefix}{row},Y-100,示例仪表厂,0~{1 + row % 40}MPa,1.6级,"
                )
                .Append(
                    CultureInfo.InvariantCulture,
                    $"示例{prefix}{row / 100}厂,{row % 50}号泵出口,2024.{1 + row % 12}.{1 + row % 28},半年,Z{prefix}-{row}\n"
                );
        }

        return new()
        {
            RequestId = CalibrationClient.NewRequestId(),
            Kind = LedgerKind.Instruments,
            File = new() { Name = "ledger.csv", Content = ByteString.CopyFromUtf8(text.ToString()) },
        };
    }
}
