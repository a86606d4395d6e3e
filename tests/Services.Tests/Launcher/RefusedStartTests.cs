using System.Net;
using System.Net.Sockets;
using Calibration.Cli.Launcher;

namespace Calibration.Services.Tests.Launcher;

public sealed class RefusedStartTests(Systems systems) : IDisposable
{
    private readonly TestFolder folder = new();

    [Fact]
    public async Task A_busy_port_gets_one_sentence_in_the_operator_s_language()
    {
        using var holder = new TcpListener(IPAddress.Loopback, 0);
        holder.Start();
        var port = ((IPEndPoint)holder.LocalEndpoint).Port;

        var result = await Calib.RunAsync("up", "--data", folder.Root, "--port", $"{port}", "--lang", "zh");

        Assert.Equal(
            new(2, "", $"端口 {port} 已被占用。请停止占用它的程序，或用 --port 另选端口（gRPC 使用其后一个端口）。\n"),
            result
        );
    }

    [Fact]
    public async Task Data_of_a_postgresql_that_is_not_installed_get_the_line_that_installs_it()
    {
        Directory.CreateDirectory(folder.PathOf("postgres", "cluster"));
        await File.WriteAllTextAsync(folder.PathOf("postgres", "cluster", "PG_VERSION"), "9.6\n");

        Assert.Equal(
            "PostgreSQL 9.6 is not installed. Run: sudo apt-get install postgresql-9.6",
            await RefusalAsync(new() { DataFolder = folder.Root })
        );
    }

    [Fact]
    public async Task A_folder_in_use_is_left_to_its_user()
    {
        using var held = DataFolder.Open(folder.Root);

        Assert.StartsWith(
            "Another calib is running on ",
            await RefusalAsync(new() { DataFolder = folder.Root }),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_database_that_refuses_the_password_is_reported_without_it()
    {
        var refusal = await RefusalAsync(
            new()
            {
                DataFolder = folder.Root,
                ConnectionString = await systems.NewDatabaseAsync() + ";Password=hunter2",
            }
        );

        Assert.Contains("password authentication failed", refusal, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", refusal, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Records_whose_keys_are_gone_do_not_get_new_ones()
    {
        var database = await DatabaseWithARowAsync("registry", "mt_events");

        Assert.Contains(
            "holds no keys",
            await RefusalAsync(new() { DataFolder = folder.Root, ConnectionString = database }),
            StringComparison.Ordinal
        );
        Assert.False(Directory.Exists(folder.PathOf("keys")));
    }

    [Fact]
    public async Task Facts_that_wait_in_the_database_are_not_stranded_by_a_change_of_layout()
    {
        var database = await DatabaseWithARowAsync("queues", "wolverine_queue_scheduling");
        var broker = (await systems.DistributedAsync()).Deployment.Broker;

        var refusal = await RefusalAsync(
            new()
            {
                DataFolder = folder.Root,
                ConnectionString = database,
                Distributed = true,
                Broker = broker,
            }
        );

        Assert.Contains("without --distributed", refusal, StringComparison.Ordinal);
        Assert.True(
            await Sql.ScalarAsync<bool>(
                (await systems.EmbeddedAsync()).ConnectionString,
                "select to_regclass('queues.wolverine_queue_scheduling') is not null"
            )
        );
    }

    public void Dispose() => folder.Dispose();

    private static async Task<string> RefusalAsync(DeploymentOptions options) =>
        (await Assert.ThrowsAsync<LaunchException>(() => Deployment.StartAsync(options))).Message;

    private async Task<string> DatabaseWithARowAsync(string schema, string table)
    {
        var database = await systems.NewDatabaseAsync();
        await Sql.ExecuteAsync(database, $"create schema {schema}; create table {schema}.{table} as select 1 as id");
        return database;
    }
}
