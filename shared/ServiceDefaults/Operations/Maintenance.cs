using Calibration.ServiceDefaults.Hosting;
using Calibration.ServiceDefaults.Store;
using JasperFx;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;
using Weasel.Core;
using Wolverine.Persistence.Durability;

namespace Calibration.ServiceDefaults.Operations;

/// <summary>An operator's work on one service's store, through a host that is built but not started.</summary>
public sealed class Maintenance(IServiceProvider host)
{
    // A row among the request ids, under a lab that cannot exist, stands from a rebuild's start to its end.
    private const string Unfinished = "lab = '' and id = 'rebuild'";

    private readonly IDocumentStore store = host.GetRequiredService<IDocumentStore>();
    private readonly NpgsqlDataSource database = host.GetRequiredService<NpgsqlDataSource>();
    private readonly string service = host.GetRequiredService<ServiceIdentity>().Name;

    /// <summary>The tables, functions and sequences that are missing or out of date.</summary>
    public async Task<IReadOnlyList<string>> PendingAsync() =>
        [
            .. (await store.Storage.CreateMigrationAsync())
                .Deltas.Where(delta => delta.Difference != SchemaPatchDifference.None)
                .Select(delta => delta.SchemaObject.Identifier.QualifiedName)
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>Adds what the schema lacks, and names it. Nothing is dropped.</summary>
    public async Task<IReadOnlyList<string>> MigrateAsync(CancellationToken cancellation)
    {
        await using var turn = await TakeTurnAsync(cancellation);
        var pending = await PendingAsync();
        await store.Storage.ApplyAllConfiguredChangesToDatabaseAsync(AutoCreate.CreateOrUpdate);
        await host.GetRequiredService<IMessageStore>().Admin.MigrateAsync();
        return pending;
    }

    /// <summary>
    /// Makes every projection again from the events, and names them. The service must be stopped, and cannot start
    /// meanwhile.
    /// </summary>
    public async Task<IReadOnlyList<string>> RebuildAsync(CancellationToken cancellation)
    {
        await using var turn = await TakeTurnAsync(cancellation);
        await store.Storage.ApplyAllConfiguredChangesToDatabaseAsync(AutoCreate.CreateOrUpdate);
        string[] names =
        [
            .. ((DocumentStore)store)
                .Options.Projections.All.Select(projection => projection.Name)
                .Order(StringComparer.Ordinal),
        ];
        await ExecuteAsync(
            $"insert into {service}.requests (lab, id, fingerprint, answer) values ('', 'rebuild', '', '') on conflict do nothing"
        );
        using (var daemon = await store.BuildProjectionDaemonAsync())
        {
            foreach (var name in names)
            {
                await daemon.RebuildProjectionAsync(name, TimeSpan.FromDays(7), cancellation);
            }
        }

        cancellation.ThrowIfCancellationRequested();
        await ExecuteAsync($"delete from {service}.requests where {Unfinished}");
        return names;

        async Task ExecuteAsync(string sql)
        {
            await using var command = database.CreateCommand(sql);
            await command.ExecuteNonQueryAsync(cancellation);
        }
    }

    /// <summary>Keeps a service from deciding on half of a projection.</summary>
    internal static async Task RequireWholeAsync(
        NpgsqlConnection connection,
        string service,
        CancellationToken cancellation
    )
    {
        await using var command = new NpgsqlCommand($"select 1 from {service}.requests where {Unfinished}", connection);
        if (await command.ExecuteScalarAsync(cancellation) is not null)
        {
            throw new InvalidDataException(
                $"A rebuild of {service} was interrupted. Run 'calib rebuild {service}' to its end."
            );
        }
    }

    // The lock that a starting service takes. It lasts until the pool is closed with the host.
    private async Task<NpgsqlConnection> TakeTurnAsync(CancellationToken cancellation)
    {
        var connection = await database.OpenConnectionAsync(cancellation);
        await SchemaStartup.LockAsync(connection, service, cancellation);
        return connection;
    }
}
