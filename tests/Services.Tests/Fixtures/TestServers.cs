using System.Diagnostics;
using Calibration.Cli.Launcher;
using Calibration.Cli.Launcher.Servers;
using Npgsql;
using Testcontainers.PostgreSql;
using Testcontainers.RabbitMq;

namespace Calibration.Services.Tests.Fixtures;

/// <summary>
/// The assembly's one PostgreSQL and one RabbitMQ, each started on first use: containers where a Docker engine answers,
/// and child processes where none does or <c>CALIB_TEST_SERVERS</c> is <c>local</c>.
/// </summary>
internal sealed class TestServers : IAsyncDisposable
{
    private readonly TestFolder temporary = new();
    private readonly Ports ports = new();
    private readonly DataFolder folder;
    private readonly Lazy<bool> docker = new(DockerAnswers);
    private readonly Lazy<Task<string>> postgres;
    private readonly Lazy<Task<Uri>> rabbit;
    private Func<Task> stopPostgres = () => Task.CompletedTask;
    private Func<Task> stopRabbit = () => Task.CompletedTask;

    public TestServers()
    {
        folder = DataFolder.Open(temporary.Root);
        postgres = new(StartPostgresAsync);
        rabbit = new(StartRabbitAsync);
    }

    public Task<Uri> BrokerAsync() => rabbit.Value;

    /// <summary>The connection string of a new, empty database.</summary>
    public async Task<string> NewDatabaseAsync()
    {
        var server = await postgres.Value;
        var name = "test_" + Guid.NewGuid().ToString("N");
        await Sql.ExecuteAsync(server, $"create database {name}");
        return new NpgsqlConnectionStringBuilder(server) { Database = name }.ConnectionString;
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(stopPostgres(), stopRabbit());
        folder.Dispose();
        ports.Dispose();
        temporary.Dispose();
    }

    private static bool DockerAnswers()
    {
        var configured =
            Environment.GetEnvironmentVariable("DOCKER_HOST") is { Length: > 0 } || File.Exists("/var/run/docker.sock");
        if (!configured || Environment.GetEnvironmentVariable("CALIB_TEST_SERVERS") == "local")
        {
            return false;
        }

        using var probe = Process.Start("/bin/sh", ["-c", "timeout 20 docker info >/dev/null 2>&1"]);
        probe.WaitForExit();
        return probe.ExitCode == 0;
    }

    private async Task<string> StartPostgresAsync()
    {
        if (docker.Value)
        {
            // The version of Debian's pg_dump, which cannot dump a later server.
            var container = new PostgreSqlBuilder("postgres:15")
                .WithPassword(Guid.NewGuid().ToString("N"))
                .WithCommand("-c", "max_connections=500")
                .Build();
            stopPostgres = () => container.DisposeAsync().AsTask();
            await container.StartAsync();
            return container.GetConnectionString();
        }

        var server = new PrivatePostgres(folder, ports);
        stopPostgres = server.StopAsync;
        await server.StartAsync();
        return server.ConnectionString;
    }

    private async Task<Uri> StartRabbitAsync()
    {
        if (docker.Value)
        {
            var container = new RabbitMqBuilder("rabbitmq:4").WithPassword(Guid.NewGuid().ToString("N")).Build();
            stopRabbit = () => container.DisposeAsync().AsTask();
            await container.StartAsync();
            return new(container.GetConnectionString());
        }

        var server = new PrivateRabbit(folder, ports);
        stopRabbit = server.KillAsync;
        await server.StartAsync();
        return server.Uri;
    }
}
