using System.Runtime.InteropServices;
using Calibration.Cli.Launcher.Processes;
using Calibration.ServiceDefaults.Hosting;
using Microsoft.Extensions.Logging;

namespace Calibration.Cli.Launcher;

/// <summary>Gives each host of a deployment its ports and settings. The two layouts differ only in where a host then runs.</summary>
internal sealed class HostLayout
{
    private static readonly string[] PortalsOwn = ["LISTEN", "TLS_CERTIFICATE", "TLS_KEY"];

    private readonly DeploymentOptions options;
    private readonly DataFolder folder;
    private readonly List<(string Service, string Name, int Http, int Grpc)> replicas = [];
    private readonly Settings portal;

    public HostLayout(DeploymentOptions options, DataFolder folder, Ports ports, string keys)
    {
        (this.options, this.folder) = (options, folder);
        portal = new Settings(options.Options).With("KEYS", keys).With("DATABASE", null).With("BROKER", null);
        if (portal.Number("PORT", 0, 65534) is null or 0)
        {
            portal = portal.With("PORT", ports.Next()).With("GRPC_PORT", ports.Next());
        }

        foreach (var service in ServiceNames.All)
        {
            var count = options.Distributed ? options.Replicas : 1;
            replicas.AddRange(
                Enumerable
                    .Range(1, count)
                    .Select(number =>
                        (service, number == 1 ? service : $"{service}-{number}", ports.Next(), ports.Next())
                    )
            );
            portal = portal.With(
                Settings.PeerSetting(service),
                string.Join(
                    ',',
                    replicas
                        .Where(replica => replica.Service == service)
                        .Select(replica => $"http://127.0.0.1:{replica.Grpc}")
                )
            );
        }

        Door = portal.For(Hosts.Portal);
        Ports.Require(Door.Http);
        Ports.Require(Door.Grpc);
    }

    /// <summary>The portal's settings.</summary>
    public ServiceSettings Door { get; }

    public Uri GrpcUrl => portal["PUBLIC_GRPC_URL"] is { } given ? new(given) : portal.OwnUrl(Door.Grpc.Port);

    public IPart Portal() => Part(Hosts.Portal, Hosts.Portal, portal);

    public IReadOnlyList<IPart> Services(string database, Uri? broker)
    {
        var shared = PortalsOwn
            .Aggregate(portal, (settings, name) => settings.With(name, null))
            .With("DATABASE", database)
            .With("BROKER", broker?.AbsoluteUri)
            .With("PUBLIC_URL", Door.PublicUrl.AbsoluteUri);
        return
        [
            .. replicas.Select(replica =>
                Part(replica.Service, replica.Name, shared.With("PORT", replica.Http).With("GRPC_PORT", replica.Grpc))
            ),
        ];
    }

    private IPart Part(string host, string name, Settings settings) =>
        options.Distributed ? Child(host, name, settings) : Hosted(host, settings);

    private HostedPart Hosted(string host, Settings settings)
    {
        var log = new LogFile(folder.LogOf(host));
        return new(host, settings.For(host) with { Clock = options.Clock }, settings.LogLevel, (level, line) =>
        {
            log.Append(line);
            if (level >= LogLevel.Error)
            {
                options.Errors?.WriteLine(line);
            }
        });
    }

    private ChildProcess Child(string host, string name, Settings settings)
    {
        var environment = settings.Values.ToDictionary(
            setting => Settings.Prefix + setting.Key,
            string? (setting) => setting.Value
        );
        foreach (var inherited in PortalsOwn.Concat(["DATABASE", "BROKER", "GRPC_PORT", "PUBLIC_URL", "TOKEN"]))
        {
            environment.TryAdd(Settings.Prefix + inherited, null);
        }

        var dotnet = Path.GetFullPath(
            Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet")
        );
        var serve = new Invocation(dotnet, typeof(HostLayout).Assembly.Location, "serve", host)
        {
            Environment = environment,
            WorkingFolder = Environment.CurrentDirectory,
        };

        // A host opens its ports last, when its schema and queues are there.
        var port = settings.For(host).Http;
        return new(name, serve, folder, deadline => Ports.AnswersAsync(port, deadline));
    }
}
