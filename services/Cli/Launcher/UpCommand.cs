using System.CommandLine;

namespace Calibration.Cli.Launcher;

/// <summary><c>calib up</c>: the whole system, with lasting data.</summary>
internal sealed class UpCommand
{
    private readonly Option<bool> distributed = new("--distributed")
    {
        Description = "Run a process for each service, on RabbitMQ.",
    };
    private readonly Option<int?> replicas = new("--replicas")
    {
        Description = "With --distributed, how many processes each service has.",
    };

    public Command Create() =>
        OperatorCommand.Create(
            new("up", "Run the whole system, with lasting data, until Ctrl-C.") { distributed, replicas },
            OperatorCommand.HostFlags,
            RunAsync
        );

    private async Task<int> RunAsync(OperatorCommand run)
    {
        var options = OptionsOf(run);
        await using var deployment = await Deployment.StartAsync(options, run.Interrupted);
        var setup = await deployment.NeedsSetupAsync(run.Interrupted)
            ? new Uri(deployment.Url, "setup?code=" + deployment.SetupCode)
            : null;
        var data = Path.GetFullPath(options.DataFolder);
        run.Print(
            new
            {
                deployment.Url,
                deployment.GrpcUrl,
                Data = data,
                SetupUrl = setup,
                SetupCode = setup is null ? null : deployment.SetupCode,
            },
            [
                LauncherTexts.Get("running", deployment.Url, deployment.GrpcUrl),
                LauncherTexts.Get("data-in", data),
                .. setup is null ? [] : new[] { LauncherTexts.Get("set-up", setup) },
                LauncherTexts.Get("how-to-stop"),
            ]
        );

        await run.UntilInterruptedAsync([.. deployment.Parts.OfType<HostedPart>().Select(host => host.Stopping)]);
        if (!run.Interrupted.IsCancellationRequested)
        {
            throw new LaunchException("host-stopped", deployment.LogsFolder);
        }

        return 0;
    }

    private DeploymentOptions OptionsOf(OperatorCommand run)
    {
        var settings = run.Settings;
        var isDistributed = run.Line.GetValue(distributed);
        var count = run.Line.GetValue(replicas);
        if (!isDistributed && (count is not null || settings.Broker is not null))
        {
            throw new LaunchException("needs-distributed");
        }

        return new()
        {
            DataFolder = settings.DataFolder,
            Distributed = isDistributed,
            Replicas = count switch
            {
                null => 1,
                >= 1 and <= 4 => count.Value,
                _ => throw new LaunchException(
                    "setting-wrong",
                    "--replicas",
                    LauncherTexts.Get("expected-number", 1, 4)
                ),
            },
            ConnectionString = settings.Database,
            Broker = settings.Broker,
            KeysFolder = settings.Keys,
            Options = settings
                .With("PORT", settings.Number("PORT", 0, 65534) ?? Hosts.DefaultPort(Hosts.Portal))
                .Values,
            Errors = Console.Error,
        };
    }
}
