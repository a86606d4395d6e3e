using Calibration.Contracts.V1;
using Calibration.Records;

namespace Calibration.Services.Tests.Bench;

public sealed class BenchCommandTests
{
    [Fact]
    public async Task A_simulation_shows_a_whole_run_and_writes_a_record_that_passes()
    {
        using var folder = new TestFolder();

        var shown = (await Calib.RunAsync("bench", "--simulate", "--out", folder.PathOf("record.csv"))).Succeeded();

        Assert.Contains("[18/18]", shown, StringComparison.Ordinal);
        Assert.Contains("Vented, and confirmed by measurement.", shown, StringComparison.Ordinal);
        var record = RecordFile.Read(folder.PathOf("record.csv"));
        Assert.Equal(Verdict.Pass, Contracts.Evaluating.Evaluator.Evaluate(record).Verdict);
        Assert.Contains("SIMULATED", record.Remarks, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Ctrl_C_vents_and_the_same_command_goes_on()
    {
        using var folder = new TestFolder();
        string[] command =
        [
            "bench",
            "--simulate",
            "--record",
            Checkout.PathOf("examples", "bench", "red-oil.record.json"),
            "--spool",
            folder.Root,
        ];
        await using var calib = Calib.Start([], [.. command, "--speed", "40"]);
        await calib.PrintedAsync(@"\[ 2/");

        var stopped = await calib.SignalAsync("INT");
        var resumed = StrictJson.Parse<BenchResult>((await Calib.RunAsync([.. command, "--json"])).Succeeded());

        Assert.Equal(1, stopped.ExitCode);
        Assert.Contains("Vented, and confirmed by measurement.", stopped.Output, StringComparison.Ordinal);
        Assert.Equal(Verdict.Calibrated, resumed.Evaluation.Verdict);
    }

    [Theory]
    [InlineData("--verification and --record")]
    [InlineData("--setup", "--verification", "x")]
    [InlineData("\"1;5\" is not a number", "--simulate", "--points", "0,1;5")]
    [InlineData("beyond the range of the instrument", "--simulate", "--points", "0,401")]
    public async Task What_cannot_be_meant_is_refused_with_its_cause(string cause, params string[] arguments)
    {
        var result = await Calib.RunAsync(["bench", .. arguments]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(cause, result.Error, StringComparison.Ordinal);
    }
}
