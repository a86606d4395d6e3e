using Calibration.ServiceDefaults.Hosting;
using Calibration.ServiceDefaults.Store;
using JasperFx.Events;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Weasel.Postgresql.Tables;

namespace Calibration.ServiceDefaults.MerkleLog;

/// <summary>Gives every service a Merkle log of each lab's events.</summary>
internal sealed class LogsModule : IServiceModule
{
    public void Register(IServiceCollection services) =>
        services
            .AddSingleton<LogKeys>()
            .AddSingleton<Sequencer>()
            .AddSingleton<LabLogs>()
            .AddHostedService(provider => provider.GetRequiredService<Sequencer>());

    public void Configure(StoreOptions store)
    {
        // Marten makes no table of events for a service that has no kind of event.
        store.Events.AddEventType<Tombstone>();
        store.AddTable("log_heads", ["lab text"], "size bigint", "edge bytea", "seal bytea");

        // Nodes: the hashes of the full subtrees that end with the entry. Type, actor and time are there to be searched.
        var entries = store.AddTable(
            "log_entries",
            ["lab text", "place bigint"],
            "stream text",
            "version bigint",
            "hash bytea",
            "nodes bytea",
            "type text",
            "actor text",
            "happened text"
        );
        string[][] indexes =
        [
            ["stream", "version"],
            ["type", "place"],
            ["actor", "place"],
            ["happened"],
        ];
        foreach (var columns in indexes)
        {
            entries.Indexes.Add(new IndexDefinition("log_entries_by_" + columns[0]) { Columns = ["lab", .. columns] });
        }
    }
}
