using Calibration.ServiceDefaults.Hosting;
using JasperFx;
using JasperFx.Events;
using JasperFx.MultiTenancy;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Logging;
using Npgsql;
using Weasel.Core;
using Wolverine.Marten;
using SystemTextJsonSerializer = Marten.Services.SystemTextJsonSerializer;

namespace Calibration.ServiceDefaults.Store;

/// <summary>Marten, with each lab as a tenant, and the three tables that every service has beside its events.</summary>
internal static class StoreSetup
{
    /// <summary>The schema of the queues, when facts go through the database.</summary>
    public const string QueueSchema = "queues";

    public static void AddStore(
        this IServiceCollection services,
        ServiceIdentity service,
        ServiceSettings settings,
        IReadOnlyList<IServiceModule> modules
    )
    {
        services.AddSingleton(_ => NpgsqlDataSource.Create(ConnectionString(service, settings)));
        services.AddSingleton<KeyedLock>().AddSingleton<Journal>().AddHostedService<SchemaStartup>();
        services.AddHealthChecks().AddCheck<DatabaseHealth>("database", timeout: TimeSpan.FromSeconds(3));

        // Marten logs each failed command, a mere repeat or conflict too. What it throws is logged where it is caught.
        services.AddLogging(logging => logging.AddFilter("Marten.IDocumentStore", LogLevel.Critical));
        services
            .AddMarten(store =>
            {
                Configure(store, service);
                foreach (var module in modules)
                {
                    module.Configure(store);
                }
            })
            .UseNpgsqlDataSource()
            .UseLightweightSessions()
            .IntegrateWithWolverine(wolverine =>
            {
                wolverine.MessageStorageSchemaName = service.Name;
                wolverine.TransportSchemaName = QueueSchema;
                wolverine.AutoCreate = AutoCreate.CreateOrUpdate;
            });
    }

    private static string ConnectionString(ServiceIdentity service, ServiceSettings settings)
    {
        // What the operator's string says comes last, and so wins.
        var defaults = $"Application Name=calib {service.Name};Maximum Pool Size=20;Max Auto Prepare=50;";
        return new NpgsqlConnectionStringBuilder(defaults + settings.Database).ConnectionString;
    }

    private static void Configure(StoreOptions store, ServiceIdentity service)
    {
        store.DatabaseSchemaName = service.Name;
        store.Events.DatabaseSchemaName = service.Name;
        store.AutoCreateSchemaObjects = AutoCreate.None;
        store.DisableNpgsqlLogging = true;
        store.Serializer(
            new SystemTextJsonSerializer(new(EventJson.Options))
            {
                Casing = Casing.CamelCase,
                EnumStorage = EnumStorage.AsString,
            }
        );

        store.Policies.AllDocumentsAreMultiTenanted();
        store.Events.TenancyStyle = TenancyStyle.Conjoined;
        store.Advanced.DefaultTenantUsageEnabled = false;

        store.Events.StreamIdentity = StreamIdentity.AsString;
        store.Events.AppendMode = EventAppendMode.Rich;
        store.Events.MetadataConfig.HeadersEnabled = true;
        foreach (var errors in new[] { store.Projections.Errors, store.Projections.RebuildErrors })
        {
            (errors.SkipApplyErrors, errors.SkipSerializationErrors, errors.SkipUnknownEvents) = (false, false, false);
        }

        foreach (var type in service.Classes)
        {
            if (EventAttribute.NameOf(type) is { } name)
            {
                store.Events.MapEventType(type, name);
            }
        }

        // A failed write is decided again by the journal, or by its caller. Marten's own retry would resend a commit that may have succeeded.
        store.ConfigurePolly(_ => { });

        // Every write's id and answer, for good.
        store.AddTable("requests", ["lab text", "id text"], "fingerprint bytea", "answer bytea");
        store.AddTable("files", ["lab text", "sha256 text"], "content bytea");

        // The hashes, 32 bytes each, of events that the Merkle log has yet to take in.
        store.AddTable(
            "log_queue",
            ["id bigserial"],
            "lab text",
            "stream text",
            "first_version bigint",
            "hashes bytea",
            "seal bytea"
        );
    }

    private sealed class DatabaseHealth(NpgsqlDataSource database) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(
            HealthCheckContext context,
            CancellationToken cancellationToken = default
        )
        {
            await using var command = database.CreateCommand("select 1");
            await command.ExecuteScalarAsync(cancellationToken);
            return HealthCheckResult.Healthy();
        }
    }
}
