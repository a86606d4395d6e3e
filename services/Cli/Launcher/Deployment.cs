using Calibration.Cli.Launcher.Servers;
using Calibration.Contracts.Client;
using Calibration.ServiceDefaults.Access;
using Calibration.ServiceDefaults.Hosting;
using Calibration.ServiceDefaults.Operations;

namespace Calibration.Cli.Launcher;

/// <summary>The whole system, running: its servers, the five services and the portal. Disposing of it stops them all.</summary>
public sealed class Deployment : IAsyncDisposable
{
    private readonly Ports ports = new();
    private readonly DataFolder folder;

    // Each stage starts when the one before it is ready, and stops before it.
    private readonly List<IReadOnlyList<IPart>> stages = [];
    private HostLayout layout = null!;
    private Telemetry? telemetry;

    private Deployment(DeploymentOptions options)
    {
        folder = DataFolder.Open(options.DataFolder);
        KeysFolder = Path.GetFullPath(options.KeysFolder ?? folder.Keys);
    }

    /// <summary>The portal's address.</summary>
    public Uri Url => layout.Door.PublicUrl;

    /// <summary>The front door's gRPC address.</summary>
    public Uri GrpcUrl => layout.GrpcUrl;

    public string ConnectionString { get; private set; } = "";

    /// <summary>RabbitMQ's address, when distributed.</summary>
    public Uri? Broker { get; private set; }

    public string KeysFolder { get; }

    /// <summary>The folder that has a log for each part.</summary>
    public string LogsFolder => folder.Folder("logs");

    /// <summary>What the first administrator must know.</summary>
    public string SetupCode => new KeyRing(KeysFolder).SetupCode;

    /// <summary>postgres and rabbitmq where they are private; registry, registry-2 and so on; and portal.</summary>
    public IReadOnlyList<IPart> Parts => [.. stages.SelectMany(stage => stage)];

    /// <summary>Starts everything, and returns once the front door is open. If that fails, nothing is left running.</summary>
    /// <exception cref="LaunchException">It says what to do.</exception>
    public static async Task<Deployment> StartAsync(DeploymentOptions options, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Replicas, 1);
        if (options.Distributed && options.Clock != TimeProvider.System)
        {
            throw new ArgumentException("Another process cannot be given a clock.", nameof(options));
        }

        var deployment = new Deployment(options);
        try
        {
            await deployment.StartPartsAsync(options, cancellation);
            return deployment;
        }
        catch
        {
            await deployment.DisposeAsync();
            throw;
        }
    }

    public IPart Part(string name) => Parts.Single(part => part.Name == name);

    /// <summary>What a host of the embedded layout is made of.</summary>
    public IServiceProvider ServicesOf(string host) => ((HostedPart)Part(host)).Services;

    /// <summary>Whether the first administrator has yet to be made.</summary>
    internal async Task<bool> NeedsSetupAsync(CancellationToken cancellation)
    {
        // Asked of Registry itself, since the front door's certificate need not name this machine.
        using var registry = new CalibrationClient(layout.Door.Peers[ServiceNames.Registry][0], token: null);
        return !(await registry.Identity.GetSetupStateAsync(new(), cancellationToken: cancellation)).SetUp;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var stage in Enumerable.Reverse(stages))
        {
            await Task.WhenAll(stage.Select(part => part.StopAsync()))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        telemetry?.Dispose();
        ports.Dispose();
        folder.Dispose();
    }

    private async Task StartPartsAsync(DeploymentOptions options, CancellationToken cancellation)
    {
        layout = new(options, folder, ports, KeysFolder);
        var postgres = options.ConnectionString is null ? new PrivatePostgres(folder, ports) : null;
        var rabbit = options is { Distributed: true, Broker: null } ? new PrivateRabbit(folder, ports) : null;
        ConnectionString = postgres?.ConnectionString ?? options.ConnectionString!;
        Broker = options.Distributed ? rabbit?.Uri ?? options.Broker : null;
        if (rabbit is null && Broker is not null && !await GivenServers.BrokerAnswersAsync(Broker, cancellation))
        {
            throw new LaunchException("broker-silent", Broker.Authority);
        }

        await StartStageAsync([.. new IPart?[] { postgres, rabbit }.OfType<IPart>()], cancellation);
        await StoredState.RequireFitAsync(ConnectionString, KeysFolder, options.Distributed, cancellation);
        DataFolder.CreatePrivate(KeysFolder);

        telemetry = options.Distributed ? null : Telemetry.Start("calibration");
        await StartStageAsync(layout.Services(ConnectionString, Broker), cancellation);
        await StartStageAsync([layout.Portal()], cancellation);
    }

    private async Task StartStageAsync(IReadOnlyList<IPart> stage, CancellationToken cancellation)
    {
        stages.Add(stage);
        using var failed = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        await Task.WhenAll(
            stage.Select(async part =>
            {
                try
                {
                    await part.StartAsync(failed.Token);
                }
                catch (Exception error) when (error is not OperationCanceledException)
                {
                    await failed.CancelAsync();
                    throw;
                }
            })
        );
    }
}
