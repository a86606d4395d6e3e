using System.Globalization;
using Calibration.Cli.Launcher.Processes;

namespace Calibration.Cli.Launcher.Servers;

/// <summary>
/// A RabbitMQ node whose data lie in the data folder. It and its own port mapper (epmd) listen on loopback only, and it
/// has one user, with a generated password.
/// </summary>
public sealed class PrivateRabbit : IPart
{
    private const string User = "calibration";

    private readonly ChildProcess portMapper;
    private readonly ChildProcess node;

    public PrivateRabbit(DataFolder folder, Ports ports)
    {
        // Not the wrapper in sbin, which switches to the system's user and data.
        if (Invocation.Find("rabbitmq-server", "/usr/lib/rabbitmq/bin") is not { } server)
        {
            throw new LaunchException("package-missing", "RabbitMQ", "rabbitmq-server");
        }

        if (Invocation.Find("epmd", "/usr/bin") is not { } epmd)
        {
            throw new LaunchException("package-missing", "epmd", "rabbitmq-server");
        }

        var home = folder.Folder("rabbitmq");
        var password = DataFolder.Secret(Path.Combine(folder.Root, "rabbitmq.password"));
        var (port, mapperPort, nodePort) = (ports.Next(), ports.Next(), ports.Next());
        Uri = new Uri($"amqp://{User}:{password}@127.0.0.1:{Number(port)}/");

        // Erlang's own cookie would be short and guessable.
        DataFolder.Secret(Path.Combine(home, ".erlang.cookie"));
        var environment = new Dictionary<string, string?>
        {
            ["HOME"] = home,
            ["LC_ALL"] = "C.UTF-8",
            ["ERL_EPMD_PORT"] = Number(mapperPort),
            ["ERL_EPMD_ADDRESS"] = "127.0.0.1",
            ["ERL_CRASH_DUMP_SECONDS"] = "0",

            // The node's data are filed under its name, which therefore never changes.
            ["RABBITMQ_NODENAME"] = "calibration@localhost",
            ["RABBITMQ_DIST_PORT"] = Number(nodePort),
            ["RABBITMQ_CONFIG_FILE"] = Write(
                "rabbitmq.conf",
                $"listeners.tcp.1 = 127.0.0.1:{Number(port)}\ndefault_user = {User}\ndefault_pass = {password}\n"
            ),
            ["RABBITMQ_ADVANCED_CONFIG_FILE"] = Path.Combine(home, "advanced.config"),
            ["RABBITMQ_CONF_ENV_FILE"] = Write("rabbitmq-env.conf", ""),
            ["RABBITMQ_ENABLED_PLUGINS_FILE"] = Write("enabled_plugins", "[].\n"),
            ["RABBITMQ_MNESIA_BASE"] = Path.Combine(home, "mnesia"),
            ["RABBITMQ_LOG_BASE"] = home,
            ["RABBITMQ_LOGS"] = "-",

            // Without the +sbwt flags, idle schedulers spin on cores that the services need.
            ["RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS"] =
                "-start_epmd false -kernel inet_dist_use_interface {127,0,0,1} +sbwt none +sbwtdcpu none +sbwtdio none",

            // The start script then becomes the node, instead of standing between it and our signals.
            ["RUNNING_UNDER_SYSTEMD"] = "true",
            ["NOTIFY_SOCKET"] = null,
        };
        portMapper = new("epmd", new(epmd, "-port", Number(mapperPort), "-address", "127.0.0.1"), folder, deadline =>
            Ports.AnswersAsync(mapperPort, deadline)
        );
        node = new(Name, new(server) { Environment = environment }, folder, deadline =>
            Ports.AnswersAsync(port, deadline)
        )
        {
            Attempts = 2,
        };

        string Write(string name, string text)
        {
            DataFolder.WritePrivate(Path.Combine(home, name), text);
            return Path.Combine(home, name);
        }

        static string Number(int value) => value.ToString(CultureInfo.InvariantCulture);
    }

    public string Name => "rabbitmq";

    public Uri Uri { get; }

    public int? ProcessId => node.ProcessId;

    public async Task StartAsync(CancellationToken cancellation = default)
    {
        await portMapper.StartAsync(cancellation);
        await node.StartAsync(cancellation);
    }

    public async Task StopAsync()
    {
        await node.StopAsync();
        await portMapper.StopAsync();
    }

    public async Task KillAsync()
    {
        await node.KillAsync();
        await portMapper.StopAsync();
    }
}
