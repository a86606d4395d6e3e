using Calibration.Cli.Launcher;
using Calibration.Cli.Launcher.Servers;
using Calibration.ServiceDefaults.Hosting;
using Calibration.ServiceDefaults.Operations;
using Npgsql;

namespace Calibration.Cli.Operations;

/// <summary>
/// The database and keys that an operator's command works on. A private PostgreSQL that is not running is started for
/// as long as it takes.
/// </summary>
internal sealed class Installation(Settings settings) : IAsyncDisposable
{
    private readonly Ports ports = new();
    private DataFolder? folder;
    private PrivatePostgres? postgres;
    private NpgsqlConnection? connection;

    public string ConnectionString { get; private set; } = "";

    public string Keys => settings.Keys;

    public NpgsqlConnection Connection => connection!;

    /// <summary>Opens the installation that a command names. Unless it may be new, a folder without a database is refused.</summary>
    public static async Task<Installation> OpenAsync(OperatorCommand run, bool mayBeNew = false)
    {
        var installation = new Installation(run.Settings);
        try
        {
            await installation.ConnectAsync(mayBeNew, run.Interrupted);
            return installation;
        }
        catch
        {
            await installation.DisposeAsync();
            throw;
        }
    }

    /// <summary>The same as <see cref="ServicesAsync"/>, but an empty database is refused.</summary>
    public async Task<IReadOnlyList<string>> RequireServicesAsync(CancellationToken cancellation)
    {
        var services = await ServicesAsync(cancellation);
        if (services is [])
        {
            throw new LaunchException("database-empty");
        }

        return services;
    }

    /// <summary>The services that have a schema in this database.</summary>
    public async Task<IReadOnlyList<string>> ServicesAsync(CancellationToken cancellation)
    {
        List<string> found = [];
        foreach (var service in ServiceNames.All)
        {
            if (await StoredState.ExistsAsync(Connection, service + ".requests", cancellation))
            {
                found.Add(service);
            }
        }

        return found;
    }

    /// <summary>Whether a service is connected to this database.</summary>
    public async Task<bool> IsRunningAsync(string service, CancellationToken cancellation)
    {
        await using var command = new NpgsqlCommand(
            "select exists (select from pg_stat_activity where datname = current_database() and application_name = $1)",
            Connection
        );
        command.Parameters.AddWithValue("calib " + service);
        return await command.ExecuteScalarAsync(cancellation) is true;
    }

    /// <summary>Works on a service's store, without starting the service.</summary>
    public async Task<T> MaintainAsync<T>(string service, Func<Maintenance, Task<T>> work)
    {
        var store = new Settings([])
            .With("KEYS", Keys)
            .With("DATABASE", ConnectionString + ";Application Name=calib maintenance")
            .For(service);
        await using var host = Hosts.Build(service, store with { Options = settings.Values, Logging = _ => { } });
        try
        {
            return await work(new(host.Services));
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw new LaunchException(
                "maintenance-failed",
                service,
                $"{error.Message} {error.InnerException?.GetBaseException().Message}".Trim()
            );
        }
    }

    public async ValueTask DisposeAsync()
    {
        await (connection?.DisposeAsync() ?? default);
        await (postgres?.StopAsync() ?? Task.CompletedTask);
        folder?.Dispose();
        ports.Dispose();
    }

    private async Task ConnectAsync(bool mayBeNew, CancellationToken cancellation)
    {
        ConnectionString = settings.Database
            ?? await PrivateAsync(Path.GetFullPath(settings.DataFolder), mayBeNew, cancellation);
        connection = await GivenServers.ConnectOrExplainAsync(ConnectionString, cancellation);
    }

    private async Task<string> PrivateAsync(string root, bool mayBeNew, CancellationToken cancellation)
    {
        if (!mayBeNew && !PrivatePostgres.ExistsIn(root))
        {
            throw new LaunchException("no-installation", root);
        }

        folder = DataFolder.TryOpen(root);
        if (folder is null)
        {
            if (PrivatePostgres.RunningIn(root) is not { } found)
            {
                throw new LaunchException("folder-in-use", root);
            }

            return found;
        }

        postgres = new(folder, ports);
        await postgres.StartAsync(cancellation);
        return postgres.ConnectionString;
    }
}
