using BitFaster.Caching.Lru;
using Calibration.Ledger;
using Calibration.ServiceDefaults.Hosting;
using Grpc.Core;
using Marten;
using Marten.Services;
using Npgsql;
using Wolverine.Marten;
using Wolverine.Marten.Publishing;
using Wolverine.Runtime;

namespace Calibration.ServiceDefaults.Store;

/// <summary>A service's event store: the reading of it here, and the writing in Journal.Writes.</summary>
public sealed partial class Journal(
    IDocumentStore store,
    NpgsqlDataSource database,
    OutboxedSessionFactory sessions,
    IWolverineRuntime runtime,
    ServiceIdentity service,
    ServiceSettings settings,
    MerkleLog.LogKeys keys,
    KeyedLock locks
)
{
    /// <summary>The tenant of what belongs to no one lab, such as people.</summary>
    public const string Institute = "institute";

    /// <summary>The service's name, which is also its schema's.</summary>
    public string Service => service.Name;

    public TimeProvider Clock => settings.Clock;

    /// <summary>The present, to the microsecond that is stored.</summary>
    public DateTimeOffset Now
    {
        get
        {
            var now = Clock.GetUtcNow();
            return now.AddTicks(-(now.Ticks % TimeSpan.TicksPerMicrosecond));
        }
    }

    internal ConcurrentLru<(string Lab, string Stream), object> Cache { get; } = new(1000);

    internal MerkleLog.LogKeys LogKeys => keys;

    internal KeyedLock Locks => locks;

    internal NpgsqlDataSource Database => database;

    public static StreamHead<TState> Fold<TState>(IEnumerable<EventEnvelope> events)
        where TState : class, IState<TState> =>
        events.Aggregate(StreamHead<TState>.Empty, (head, envelope) => head.After(envelope));

    /// <summary>Queries within one tenant.</summary>
    public IQuerySession Query(string lab) => store.QuerySession(lab);

    /// <summary>A stream's events, oldest first; none if the tenant has no such stream.</summary>
    public async Task<IReadOnlyList<EventEnvelope>> EventsAsync(string lab, string id)
    {
        await using var session = Query(lab);
        return await EventsAsync(session, id);
    }

    /// <summary>A stream's state as the database has it now.</summary>
    public async Task<StreamHead<TState>> ReadAsync<TState>(string lab, string id)
        where TState : class, IState<TState> => Fold<TState>(await EventsAsync(lab, id));

    /// <summary>
    /// Holds a name against every write that locks it, in any replica, until the result is disposed of. That is for
    /// reading what the name guards, and is never committed.
    /// </summary>
    public async Task<UnitOfWork> HoldAsync(string lab, string name)
    {
        var held = new UnitOfWork(this, lab, service.Actor, "", trustsCache: false);
        try
        {
            await held.LockAsync(name);
            return held;
        }
        catch
        {
            await held.DisposeAsync();
            throw;
        }
    }

    /// <summary>A kept file, or null if it is not there. Its bytes are not checked.</summary>
    public async Task<byte[]?> FindFileAsync(string lab, string sha256)
    {
        await using var command = database.CreateCommand(
            $"select content from {Service}.files where lab = $1 and sha256 = $2"
        );
        command.Parameters.AddWithValue(lab);
        command.Parameters.AddWithValue(sha256);
        return await command.ExecuteScalarAsync() as byte[];
    }

    /// <summary>A file that an event says was kept.</summary>
    /// <exception cref="Api.RefusalException">DATA_LOSS, if it is not there byte for byte.</exception>
    public async Task<byte[]> FileAsync(string lab, string sha256)
    {
        var content = await FindFileAsync(lab, sha256);
        if (content is null || Sha256.Hex(content) != sha256)
        {
            throw Refuse.Of(StatusCode.DataLoss, "", "file_damaged", sha256);
        }

        return content;
    }

    internal static async Task<IReadOnlyList<EventEnvelope>> EventsAsync(
        IQuerySession session,
        string id,
        long firstVersion = 0
    )
    {
        if (id.Length == 0)
        {
            return [];
        }

        var stored = await session.Events.FetchStreamAsync(id, fromVersion: firstVersion);
        return [.. stored.Select(EventEnvelope.From)];
    }

    internal (MessageContext Outbox, IDocumentSession Session) Open(string lab)
    {
        var outbox = new MessageContext(runtime);
        return (outbox, sessions.OpenSession(outbox, lab));
    }

    /// <summary>A session within a transaction that is open already.</summary>
    internal IDocumentSession Join(NpgsqlTransaction transaction, string lab, bool commits)
    {
        var options = SessionOptions.ForTransaction(transaction, shouldAutoCommit: commits);
        options.TenantId = lab;
        return store.LightweightSession(options);
    }

    internal MessageContext OutboxOf(IDocumentSession session) => new MartenOutbox(runtime, session);
}
