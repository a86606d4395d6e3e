using Calibration.Cli.Launcher;

[assembly: AssemblyFixture(typeof(Systems))]

namespace Calibration.Services.Tests.Fixtures;

/// <summary>
/// The running systems, which a test class takes in its constructor. The shared ones start on first use and serve the
/// whole assembly: a test makes a lab of its own in them, and stops none of their parts.
/// </summary>
public sealed class Systems : IAsyncDisposable
{
    private readonly TestServers servers = new();
    private readonly Lazy<Task<TestSystem>> embedded;
    private readonly Lazy<Task<TestSystem>> distributed;

    public Systems()
    {
        embedded = new(() => StartAsync(options => options));
        distributed = new(async () =>
        {
            var broker = await servers.BrokerAsync();
            return await StartAsync(options => options with { Distributed = true, Broker = broker });
        });
    }

    public Task<TestSystem> EmbeddedAsync() => embedded.Value;

    public Task<TestSystem> DistributedAsync() => distributed.Value;

    /// <summary>The shared system of either layout, for a theory that runs in both.</summary>
    public Task<TestSystem> SharedAsync(bool isDistributed) => isDistributed ? DistributedAsync() : EmbeddedAsync();

    /// <summary>
    /// Starts a system on a new database, for the caller to dispose of: <c>StartAsync(options => options with { Clock = clock })</c>.
    /// A start takes seconds, so let a class share one.
    /// </summary>
    public async Task<TestSystem> StartAsync(Func<DeploymentOptions, DeploymentOptions> configure)
    {
        var database = await NewDatabaseAsync();
        return await TestSystem.StartAsync(options => configure(options with { ConnectionString = database }));
    }

    /// <summary>The connection string of a new, empty database.</summary>
    public Task<string> NewDatabaseAsync() => servers.NewDatabaseAsync();

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(
            new[] { embedded, distributed }
                .Where(system => system is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
                .Select(async system => await (await system.Value).DisposeAsync())
        );
        await servers.DisposeAsync();
    }
}
