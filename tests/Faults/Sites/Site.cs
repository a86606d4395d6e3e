using Calibration.Cli.Launcher;
using Calibration.Cli.Launcher.Servers;
using Npgsql;

namespace Calibration.Faults.Sites;

/// <summary>
/// A private distributed system on loopback, with two replicas of each service. The clients reach the front door, and the
/// services their servers, through wires that can be cut.
/// </summary>
public sealed class Site : IAsyncDisposable
{
    public const string Postgres = "postgres";
    public const string Rabbit = "rabbitmq";

    private readonly Ports ports = new();
    private readonly DataFolder serversFolder;
    private readonly PrivatePostgres postgres;
    private readonly PrivateRabbit rabbit;
    private readonly Dictionary<string, Wire> wires = [];
    private readonly string password = StaffedLab.NewPassword();
    private Deployment? deployment;
    private CalibrationClient? door;
    private int labs;

    private Site(string folder)
    {
        serversFolder = DataFolder.Open(Path.Combine(folder, "servers"));
        (postgres, rabbit) = (new(serversFolder, ports), new(serversFolder, ports));
    }

    /// <summary>The servers, each replica and the portal.</summary>
    public IReadOnlyList<IPart> Parts => [postgres, rabbit, .. deployment!.Parts];

    internal string ConnectionString => postgres.ConnectionString + ";Pooling=false";

    internal string KeysFolder => deployment!.KeysFolder;

    /// <summary>Starts everything, with its data and logs in a folder that the caller removes.</summary>
    public static async Task<Site> StartAsync(string folder, CancellationToken cancellation)
    {
        var site = new Site(folder);
        try
        {
            await site.StartPartsAsync(Path.Combine(folder, "system"), cancellation);
            return site;
        }
        catch
        {
            await site.DisposeAsync();
            throw;
        }
    }

    public IPart Part(string name) => Parts.Single(part => part.Name == name);

    /// <summary>A server, or both replicas of a service.</summary>
    public IReadOnlyList<IPart> ReplicasOf(string name) =>
        [.. Parts.Where(part => part.Name == name || part.Name == name + "-2")];

    public async Task<StaffedLab> NewLabAsync(CancellationToken cancellation)
    {
        var name = $"lab{Interlocked.Increment(ref labs)}";
        var founder = await door!.SignInAsync("founder", password, cancellation: cancellation);
        return await StaffedLab.CreateAsync(
            founder,
            new()
            {
                Name = name,
                TimeZone = "Asia/Shanghai",
                Specimen = true,
            },
            name + "-",
            cancellation
        );
    }

    /// <summary>Nothing here is kept, so nothing is stopped in good order.</summary>
    public async ValueTask DisposeAsync()
    {
        door?.Dispose();
        if (deployment is not null)
        {
            await Task.WhenAll(deployment.Parts.Select(part => part.KillAsync()));
            await deployment.DisposeAsync();
        }

        await Task.WhenAll(postgres.StopAsync(), rabbit.KillAsync());
        foreach (var wire in wires.Values)
        {
            wire.Dispose();
        }

        ports.Dispose();
        serversFolder.Dispose();
    }

    /// <summary>The wire that leads to a server or to the portal.</summary>
    internal Wire WireTo(string name) => wires[name];

    /// <summary>The first column of a query's rows, asked of the database directly.</summary>
    internal async Task<List<string>> QueryAsync(string sql)
    {
        await using var connection = new NpgsqlConnection(ConnectionString);
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 300 };
        await using var row = await command.ExecuteReaderAsync();
        List<string> rows = [];
        while (await row.ReadAsync())
        {
            rows.Add(row.GetString(0));
        }

        return rows;
    }

    private async Task StartPartsAsync(string folder, CancellationToken cancellation)
    {
        await Task.WhenAll(postgres.StartAsync(cancellation), rabbit.StartAsync(cancellation));
        var database = new NpgsqlConnectionStringBuilder(postgres.ConnectionString);
        database.Port = Lay(Postgres, database.Port);
        var broker = new UriBuilder(rabbit.Uri) { Port = Lay(Rabbit, rabbit.Uri.Port) };

        var options = new DeploymentOptions
        {
            DataFolder = folder,
            Distributed = true,
            Replicas = 2,
            ConnectionString = database.ConnectionString,
            Broker = broker.Uri,
        };
        deployment = await Deployment.StartAsync(options.With("TEST_PASSWORD_ITERATIONS", "1"), cancellation);
        door = new(
            new UriBuilder(deployment.GrpcUrl) { Port = Lay(Hosts.Portal, deployment.GrpcUrl.Port) }.Uri,
            token: null
        );
        var setUp = new SetUpRequest
        {
            RequestId = "set-up",
            SetupCode = deployment.SetupCode,
            Institute = "示例计量测试研究院",
            LabName = "院部",
            Login = "founder",
            Name = "机构管理员",
            Password = password,
        };
        await door.Identity.SetUpAsync(setUp, cancellationToken: cancellation);
    }

    private int Lay(string name, int serverPort) => (wires[name] = new(ports.Next(), serverPort)).Port;
}
