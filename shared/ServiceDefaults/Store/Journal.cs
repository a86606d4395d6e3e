using System.Security.Cryptography;
using Calibration.ServiceDefaults.Hosting;
using Grpc.Core;
using Marten;
using Npgsql;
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
    MerkleLog.LogKeys keys
)
{
    /// <summary>The tenant of what belongs to no one lab, such as people.</summary>
    public const string Institute = "institute";

    /// <summary>The service's name, which is also its schema's.</summary>
    public string Service => service.Name;

    public TimeProvider Clock => settings.Clock;

    internal RecentItems<(string Lab, string Stream), object> Memory { get; } = new(500);

    internal MerkleLog.LogKeys LogKeys => keys;

    internal Turns Turns { get; } = new();

    public static Head<TState> Fold<TState>(IEnumerable<EventEnvelope> events)
        where TState : class, IState<TState> =>
        events.Aggregate(Head<TState>.Empty, (head, envelope) => head.After(envelope));

    /// <summary>Queries within one tenant.</summary>
    public IQuerySession Query(string lab) => store.QuerySession(lab);

    /// <summary>A stream's events, oldest first; none if the tenant has no such stream.</summary>
    public async Task<IReadOnlyList<EventEnvelope>> EventsAsync(string lab, string id)
    {
        await using var session = Query(lab);
        return await EventsAsync(session, id);
    }

    /// <summary>A stream's state as the database has it now.</summary>
    public async Task<Head<TState>> ReadAsync<TState>(string lab, string id)
        where TState : class, IState<TState> => Fold<TState>(await EventsAsync(lab, id));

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
    /// <exception cref="Api.Refusal">DATA_LOSS, if it is not there byte for byte.</exception>
    public async Task<byte[]> FileAsync(string lab, string sha256) =>
        await FindFileAsync(lab, sha256) is { } content && Convert.ToHexStringLower(SHA256.HashData(content)) == sha256
            ? content
            : throw Refuse.Of(StatusCode.DataLoss, "", "file_damaged", sha256);

    internal static async Task<IReadOnlyList<EventEnvelope>> EventsAsync(
        IQuerySession session,
        string id,
        long firstVersion = 0
    ) =>
        id.Length == 0
            ? []
            : [.. (await session.Events.FetchStreamAsync(id, fromVersion: firstVersion)).Select(EventEnvelope.From)];

    internal (MessageContext Outbox, IDocumentSession Session) Open(string lab)
    {
        var outbox = new MessageContext(runtime);
        return (outbox, sessions.OpenSession(outbox, lab));
    }
}
