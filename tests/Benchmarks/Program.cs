using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Calibration.Benchmarks.Audit;
using Calibration.Benchmarks.Imports;
using Calibration.Benchmarks.Speed;

if (args is ["speed", .. var rest])
{
    return await SpeedCommand.RunAsync(rest);
}

if (args is ["replay", .. var options])
{
    return await ReplayCommand.RunAsync(options);
}

if (args is ["import", .. var imported])
{
    return await ImportBenchmark.RunAsync(imported);
}

// In this process: the default toolchain would build every referenced project again.
var config = DefaultConfig
    .Instance.AddJob(Job.Default.WithToolchain(InProcessEmitToolchain.Instance).AsMutator())
    .AddDiagnoser(MemoryDiagnoser.Default)
    .WithArtifactsPath(Checkout.PathOf("artifacts", "benchmarks"));
var summaries = BenchmarkSwitcher.FromAssembly(typeof(SpeedCommand).Assembly).Run(args, config);
return summaries.Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success))
    ? 1
    : 0;
