using Calibration.Contracts.V1;
using Calibration.Ledger;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Marten;
using Wolverine.Runtime;

namespace Calibration.ServiceDefaults.Store;

/// <summary>One write, while it is decided: its events, files and facts are stored together or not at all.</summary>
public sealed partial class UnitOfWork : IAsyncDisposable
{
    private readonly Journal journal;
    private readonly MessageContext outbox;
    private readonly bool trustsCache;
    private readonly OrderedDictionary<(string Lab, string Id, System.Type State), Loaded> streams = [];
    private readonly List<Loaded> cached = [];
    private readonly List<IMessage> facts = [];
    private readonly Dictionary<string, IDisposable> locks = [];

    internal UnitOfWork(Journal journal, string lab, Actor actor, string requestId, bool trustsCache)
    {
        (this.journal, this.trustsCache) = (journal, trustsCache);
        (Lab, Actor, RequestId) = (lab, actor, requestId);
        Now = journal.Now;
        (outbox, Session) = journal.Open(lab);
    }

    /// <summary>The tenant.</summary>
    public string Lab { get; }

    /// <summary>Who the events from here on are by.</summary>
    public Actor Actor { get; set; }

    /// <summary>The request that the events from here on are of. A batch sets it for each of its requests.</summary>
    public string RequestId { get; internal set; }

    /// <summary>The time of all its events, to the microsecond that is stored.</summary>
    public DateTimeOffset Now { get; }

    /// <summary>For queries, and for rows that are no projection. Never append events through it.</summary>
    public IDocumentSession Session { get; }

    internal string Service => journal.Service;

    internal bool UsedCache => cached.Count > 0;

    /// <summary>A state came from the cache, and no append will check that it is current.</summary>
    internal bool RestsOnCache => cached.Exists(stream => stream.Appended.Count == 0);

    internal bool Writes =>
        streams.Values.Any(stream => stream.Appended.Count > 0) || Session.PendingChanges.Operations().Any();

    /// <summary>A new id, which sorts by time.</summary>
    public static string NewId(string prefix) => $"{prefix}_{Guid.CreateVersion7():N}";

    /// <summary>A stream that does not exist yet.</summary>
    public Loaded<TState> Start<TState>(string id, string? lab = null)
        where TState : class, IState<TState> => Track(lab ?? Lab, id, StreamHead<TState>.Empty);

    /// <summary>
    /// A stream of this lab, or of another tenant. If it is appended to and has moved on meanwhile, the whole write is
    /// decided again.
    /// </summary>
    public async ValueTask<Loaded<TState>> LoadAsync<TState>(string id, string? lab = null)
        where TState : class, IState<TState>
    {
        lab ??= Lab;
        if (streams.TryGetValue((lab, id, typeof(TState)), out var open))
        {
            return (Loaded<TState>)open;
        }

        if (
            TState.KeptInMemory
            && trustsCache
            && journal.Cache.TryGet((lab, id), out var kept)
            && kept is StreamHead<TState> head
        )
        {
            var stream = Track(lab, id, head);
            cached.Add(stream);
            return stream;
        }

        IQuerySession tenant = lab == Lab ? Session : Session.ForTenant(lab);
        var last = TState.LastEventSuffices ? await tenant.Events.FetchStreamStateAsync(id) : null;
        return Track(lab, id, Journal.Fold<TState>(await Journal.EventsAsync(tenant, id, last?.Version ?? 0)));
    }

    /// <summary>The stream that a fact tells of, where it must be known here.</summary>
    public async Task<Loaded<TState>> SubjectAsync<TState>(FactOrigin origin)
        where TState : class, IState<TState>
    {
        var stream = await LoadAsync<TState>(origin.StreamId);
        if (stream.State is null)
        {
            throw new InvalidDataException($"There is no stream {origin.StreamId}.");
        }

        return stream;
    }

    /// <summary>Reads many streams of this lab in a few queries. <see cref="LoadAsync"/> then has them at hand.</summary>
    public async Task LoadManyAsync<TState>(IEnumerable<string> ids)
        where TState : class, IState<TState>
    {
        var wanted = ids.Distinct().Where(id => !streams.ContainsKey((Lab, id, typeof(TState)))).ToList();
        foreach (var part in wanted.Chunk(StreamsPerPart))
        {
            var batch = Session.CreateBatchQuery();
            var histories = Array.ConvertAll(part, id => batch.Events.FetchStream(id));
            await batch.Execute();
            foreach (var (id, history) in part.Zip(histories))
            {
                Track(Lab, id, Journal.Fold<TState>((await history).Select(EventEnvelope.From)));
            }
        }
    }

    /// <summary>Waits until no other write, in any replica, holds this name in this tenant. Load what it guards afterwards.</summary>
    public async Task LockAsync(string name, string? lab = null)
    {
        var key = $"{Service}/{lab ?? Lab}/{name}";
        if (!locks.ContainsKey(key))
        {
            // Waiting here first keeps a queue of writers from holding a connection each.
            locks[key] = await journal.Locks.TakeAsync(key);
            await Session.BeginTransactionAsync(CancellationToken.None);
            await Session.QueryAsync<int>("select 1 from pg_advisory_xact_lock(hashtextextended(?, 0))", key);
        }
    }

    /// <summary>Keeps a file for good, and gives the SHA-256 by which it is found.</summary>
    public string Keep(byte[] content)
    {
        var sha256 = Sha256.Hex(content);
        Session.QueueSqlCommand(
            $"insert into {Service}.files (lab, sha256, content) values (?, ?, ?) on conflict do nothing",
            Lab,
            sha256,
            content
        );
        return sha256;
    }

    /// <summary>Sends a fact through the outbox, to the services that its <c>(fact_for)</c> names.</summary>
    public void Publish(IMessage fact) => facts.Add(fact);

    public FactOrigin Origin(string lab, string streamId, long version) =>
        new()
        {
            Id = NewId("fact"),
            LabId = lab,
            StreamId = streamId,
            StreamVersion = version,
            Actor = Actor,
            Time = Timestamp.FromDateTimeOffset(Now),
        };

    public async ValueTask DisposeAsync()
    {
        try
        {
            await Session.DisposeAsync();
        }
        finally
        {
            foreach (var held in locks.Values)
            {
                held.Dispose();
            }
        }
    }

    private Loaded<TState> Track<TState>(string lab, string id, StreamHead<TState> head)
        where TState : class, IState<TState>
    {
        var stream = new Loaded<TState>(this, lab, id, head);
        streams.Add((lab, id, typeof(TState)), stream);
        return stream;
    }
}
