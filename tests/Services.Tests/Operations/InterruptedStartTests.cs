namespace Calibration.Services.Tests.Operations;

public sealed class InterruptedStartTests
{
    [Fact]
    public async Task Ctrl_c_while_the_private_servers_start_leaves_no_process()
    {
        using var folder = new TestFolder();
        await using var up = Calib.Start([], "up", "--distributed", "--data", folder.Root, "--port", "0");
        var processes = await Eventually.ReadAsync(
            () => Task.FromResult(new ProcessTree(up.ProcessId)),
            tree => tree.Alive.Contains("epmd") && tree.Alive.Contains("beam.smp")
        );

        var ended = await up.SignalAsync("INT");

        Assert.Equal(new(130, "", ""), ended);
        await Eventually.TrueAsync(() => processes.Alive.Count == 0);
    }
}
