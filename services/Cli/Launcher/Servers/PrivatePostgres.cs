using Calibration.Cli.Launcher.Processes;
using Npgsql;

namespace Calibration.Cli.Launcher.Servers;

/// <summary>A PostgreSQL server whose data lie in the data folder. It listens on loopback only, and has a generated password.</summary>
public sealed class PrivatePostgres : IPart
{
    private const string Account = "postgres";
    private const string Role = "calibration";
    private const string Cluster = "cluster";

    private readonly DataFolder folder;
    private readonly string home;
    private readonly string password;
    private readonly int port;
    private ChildProcess? server;

    public PrivatePostgres(DataFolder folder, Ports ports)
    {
        this.folder = folder;
        home = folder.Folder("postgres");
        password = DataFolder.Secret(PasswordFile(folder.Root));
        port = ports.Next();
        ConnectionString = ConnectionTo(port, password);
    }

    public string Name => "postgres";

    public string ConnectionString { get; }

    public int? ProcessId => server?.ProcessId;

    // PostgreSQL refuses to run as root, and its own account may not be allowed through the data folder's parents.
    private static bool AsRoot => Environment.IsPrivilegedProcess;

    private string HomeAsSeen => AsRoot ? Invocation.HandedFolderPath : home;

    /// <summary>Whether a data folder holds a database.</summary>
    internal static bool ExistsIn(string root) => Directory.Exists(Path.Combine(root, "postgres", Cluster));

    /// <summary>The connection to the server that another process runs in a data folder, or null if none runs there.</summary>
    internal static string? RunningIn(string root)
    {
        // The fourth line of the server's lock file is its port.
        var lockFile = Path.Combine(root, "postgres", Cluster, "postmaster.pid");
        return File.Exists(lockFile) && int.TryParse(File.ReadLines(lockFile).ElementAtOrDefault(3), out var port)
            ? ConnectionTo(port, DataFolder.Secret(PasswordFile(root)))
            : null;
    }

    public async Task StartAsync(CancellationToken cancellation = default)
    {
        if (!ExistsIn(folder.Root))
        {
            await CreateClusterAsync(cancellation);
        }

        // The processes of a killed server take a moment to let go of its shared memory, and until then it refuses to start.
        server ??= new ChildProcess(Name, Server(), folder, AcceptsAsync) { Attempts = 10 };
        await server.StartAsync(cancellation);
    }

    public Task StopAsync() => server?.StopAsync() ?? Task.CompletedTask;

    public Task KillAsync() => server?.KillAsync() ?? Task.CompletedTask;

    private static string PasswordFile(string root) => Path.Combine(root, "postgres.password");

    private static string ConnectionTo(int port, string password) =>
        new NpgsqlConnectionStringBuilder
        {
            Host = "127.0.0.1",
            Port = port,
            Username = Role,
            Password = password,
            Database = "postgres",
            SslMode = SslMode.Disable,
        }.ConnectionString;

    private Invocation Server()
    {
        var major = File.ReadAllText(Path.Combine(home, Cluster, "PG_VERSION")).Trim();
        string[] settings =
        [
            "listen_addresses=127.0.0.1",
            FormattableString.Invariant($"port={port}"),
            "unix_socket_directories=",
        ];
        var invocation = Run(
            PostgresPrograms.Find("postgres", major),
            ["-D", Path.Combine(HomeAsSeen, Cluster), .. settings.SelectMany(setting => new[] { "-c", setting })]
        );

        // SIGTERM would wait for every client to leave.
        return invocation with
        {
            StopSignal = ProcessSignal.Int,
        };
    }

    private Invocation Run(string program, params string[] arguments) =>
        new(program, arguments)
        {
            User = AsRoot ? Account : null,
            HandedFolder = AsRoot ? home : null,
            Environment = new Dictionary<string, string?> { ["LC_ALL"] = "C" },
        };

    // The cluster gets its name only when it is whole, so an interrupted first start is simply made again.
    private async Task CreateClusterAsync(CancellationToken cancellation)
    {
        const string Draft = Cluster + ".new";
        var initdb = PostgresPrograms.Find("initdb");
        var log = folder.LogOf(Name);
        if (Directory.Exists(Path.Combine(home, Draft)))
        {
            Directory.Delete(Path.Combine(home, Draft), recursive: true);
        }

        DataFolder.WritePrivate(Path.Combine(home, "password"), password);
        if (AsRoot)
        {
            await new Invocation("chown", "-R", $"{Account}:{Account}", home).RunAsync(log, cancellation);
        }

        await Run(
                initdb,
                "--pgdata",
                Path.Combine(HomeAsSeen, Draft),
                "--username",
                Role,
                "--pwfile",
                Path.Combine(HomeAsSeen, "password"),
                "--auth",
                "scram-sha-256",
                "--encoding",
                "UTF8",
                "--locale",
                OperatingSystem.IsLinux() ? "C.UTF-8" : "C",
                "--data-checksums"
            )
            .RunAsync(log, cancellation);
        File.Delete(Path.Combine(home, "password"));

        // In the file rather than on the command line, so that an operator can change them.
        await File.AppendAllLinesAsync(
            Path.Combine(home, Draft, "postgresql.conf"),
            ["max_connections = 500", "jit = off"],
            cancellation
        );
        Directory.Move(Path.Combine(home, Draft), Path.Combine(home, Cluster));
    }

    private async Task<bool> AcceptsAsync(CancellationToken cancellation)
    {
        if (!await Ports.AnswersAsync(port, cancellation))
        {
            return false;
        }

        try
        {
            await using var connection = await GivenServers.ConnectAsync(ConnectionString, cancellation);
            return true;
        }
        catch (PostgresException refusal) when (refusal.SqlState == PostgresErrorCodes.InvalidPassword)
        {
            throw new LaunchException("password-lost", PasswordFile(folder.Root));
        }
        catch (NpgsqlException)
        {
            return false;
        }
    }
}
