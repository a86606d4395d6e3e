namespace Calibration.Services.Tests.Offline;

public sealed class StartUpTests
{
    private static readonly string[] Allowed =
    [
        "System",
        "netstandard",
        "Microsoft.Win32",
        "Anonymously Hosted",
        "Google.Protobuf",
        "Google.Api",
        "MathNet",
        "Calibration.Cli",
        "Calibration.Contracts",
        "Calibration.Metrology",
        "Calibration.Records",
    ];

    [Theory]
    [InlineData("evaluate", "jjg59-60mpa-first")]
    [InlineData("plan", "jjg882-annex-d")]
    [InlineData("pressure", "pressure-oil-250mpa")]
    public async Task An_offline_command_loads_nothing_of_the_services(string command, string name)
    {
        var run = await Calib.RunAsync(
            new Dictionary<string, string> { ["DOTNET_STARTUP_HOOKS"] = typeof(StartupHook).Assembly.Location },
            command,
            Checkout.Case(name)
        );
        run.Succeeded();
        var loaded = run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries);

        Assert.Contains("Calibration.Metrology", loaded);
        Assert.All(loaded, assembly =>
            Assert.Contains(Allowed, allowed => assembly.StartsWith(allowed, StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task A_mistyped_line_is_not_taken_for_a_failed_instrument()
    {
        var run = await Calib.RunAsync("load", "set.json");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("PRESSURE", run.Error);
        Assert.Contains("calib load <FILE>", run.Output);
    }
}
