using System.CommandLine;
using Calibration.ServiceDefaults.Operations;

namespace Calibration.Cli.Launcher;

/// <summary><c>calib serve</c>: one host, which logs to standard output and waits for its database.</summary>
internal sealed class ServeCommand
{
    private readonly Argument<string> service = new Argument<string>("SERVICE")
    {
        Description = $"One of {string.Join(", ", Hosts.Names)}.",
        HelpName = "SERVICE",
    }.AcceptOnlyFromAmong([.. Hosts.Names]);

    public Command Create() =>
        OperatorCommand.Create(
            new("serve", "Run one service, for containers and service managers.") { service },
            OperatorCommand.HostFlags,
            RunAsync
        );

    private async Task<int> RunAsync(OperatorCommand run)
    {
        var name = run.Line.GetRequiredValue(service);
        var settings = run.Settings.For(name);
        Ports.Require(settings.Http);
        Ports.Require(settings.Grpc);
        using var telemetry = Telemetry.Start(name);
        var host = new HostedPart(name, settings, run.Settings.LogLevel, (_, line) => Console.Out.WriteLine(line));
        await host.StartAsync(run.Interrupted);
        var (url, grpcUrl) = (run.Settings.OwnUrl(settings.Http.Port), run.Settings.OwnUrl(settings.Grpc.Port));
        run.Print(
            new
            {
                Service = name,
                Url = url,
                GrpcUrl = grpcUrl,
            },
            LauncherTexts.Get("serving", name, url, grpcUrl)
        );
        await run.UntilInterruptedAsync(host.Stopping);
        await host.StopAsync();
        return run.Interrupted.IsCancellationRequested ? 0 : 1;
    }
}
