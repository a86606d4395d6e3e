using System.Security.Cryptography;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Messaging;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Wolverine.Runtime;

namespace Calibration.ServiceDefaults.Store;

/// <summary>One write, while it is decided: its events, files and facts are stored together or not at all.</summary>
public sealed class UnitOfWork : IAsyncDisposable
{
    private readonly Journal journal;
    private readonly MessageContext outbox;
    private readonly bool trustsMemory;
    private readonly List<Loaded> streams = [];
    private readonly List<IMessage> facts = [];
    private readonly Dictionary<string, IDisposable> locks = [];

    internal UnitOfWork(Journal journal, string lab, Actor actor, string requestId, bool trustsMemory)
    {
        (this.journal, this.trustsMemory) = (journal, trustsMemory);
        (Lab, Actor, RequestId) = (lab, actor, requestId);
        var now = journal.Clock.GetUtcNow();
        Now = now.AddTicks(-(now.Ticks % TimeSpan.TicksPerMicrosecond));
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

    /// <summary>A state came from memory, and no append will check that it is current.</summary>
    internal bool RestsOnMemory => Remembered.Exists(stream => stream.Appended.Count == 0);

    internal List<Loaded> Remembered { get; } = [];

    internal bool Writes =>
        streams.Exists(stream => stream.Appended.Count > 0) || Session.PendingChanges.Operations().Any();

    /// <summary>A new id, which sorts by time.</summary>
    public static string NewId(string prefix) => $"{prefix}_{Guid.CreateVersion7():N}";

    /// <summary>A stream that does not exist yet.</summary>
    public Loaded<TState> Start<TState>(string id, string? lab = null)
        where TState : class, IState<TState> => Track(new Loaded<TState>(this, lab ?? Lab, id, Head<TState>.Empty));

    /// <summary>A stream of this lab, or of another tenant. If it is appended to and has moved on meanwhile, the whole change is decided again.</summary>
    public async ValueTask<Loaded<TState>> LoadAsync<TState>(string id, string? lab = null)
        where TState : class, IState<TState>
    {
        lab ??= Lab;
        if (
            streams.Find(stream => stream is Loaded<TState> && stream.Id == id && stream.Lab == lab)
            is Loaded<TState> open
        )
        {
            return open;
        }

        if (TState.KeptInMemory && trustsMemory && journal.Memory.Find((lab, id)) is Head<TState> head)
        {
            Remembered.Add(Track(new Loaded<TState>(this, lab, id, head)));
            return (Loaded<TState>)Remembered[^1];
        }

        IQuerySession tenant = lab == Lab ? Session : Session.ForTenant(lab);
        var first = TState.LastEventSuffices ? (await tenant.Events.FetchStreamStateAsync(id))?.Version ?? 0 : 0;
        return Track(
            new Loaded<TState>(this, lab, id, Journal.Fold<TState>(await Journal.EventsAsync(tenant, id, first)))
        );
    }

    /// <summary>Waits until no other change, in any replica, holds this name in this tenant. Load what it guards afterwards.</summary>
    public async Task LockAsync(string name, string? lab = null)
    {
        var key = $"{Service}/{lab ?? Lab}/{name}";
        if (!locks.ContainsKey(key))
        {
            // Waiting here first keeps a queue of writers from holding a connection each.
            locks[key] = await journal.Turns.TakeAsync(key);
            await Session.BeginTransactionAsync(CancellationToken.None);
            await Session.QueryAsync<int>("select 1 from pg_advisory_xact_lock(hashtextextended(?, 0))", key);
        }
    }

    /// <summary>Keeps a file for good, and gives the SHA-256 by which it is found.</summary>
    public string Keep(byte[] content)
    {
        var sha256 = Convert.ToHexStringLower(SHA256.HashData(content));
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
            foreach (var turn in locks.Values)
            {
                turn.Dispose();
            }
        }
    }

    internal async Task CommitAsync()
    {
        var written = streams.FindAll(stream => stream.Appended.Count > 0);
        foreach (var stream in written)
        {
            var events = (stream.Lab == Lab ? Session : (IDocumentOperations)Session.ForTenant(stream.Lab)).Events;
            object[] data = [.. stream.Appended.Select(envelope => envelope.Data)];
            var first = stream.Appended[0].Version;
            var action =
                first == 1
                    ? events.StartStream(stream.Id, data)
                    : events.Append(stream.Id, stream.Appended[^1].Version, data);
            foreach (var (stored, envelope) in action.Events.Zip(stream.Appended))
            {
                stored.Headers = envelope.Headers();
            }

            var queued = new MerkleLog.QueueRow(
                Service,
                stream.Lab,
                stream.Id,
                first,
                Convert.FromHexString(string.Concat(stream.Appended.Select(envelope => envelope.Hash)))
            );
            Session.QueueSqlCommand(
                $"insert into {Service}.log_queue (lab, stream, first_version, hashes, seal) values (?, ?, ?, ?, ?)",
                stream.Lab,
                stream.Id,
                first,
                queued.Hashes,
                journal.LogKeys.Seal(queued.ToBytes())
            );
        }

        foreach (var fact in facts)
        {
            outbox.Runtime.Services.GetRequiredService<BrokerStartup>().RequireStarted();
            await outbox.PublishAsync(fact);
        }

        // A caller who hangs up does not stop a commit half way: a repeat then finds its answer.
        await Session.SaveChangesAsync(CancellationToken.None);
        foreach (var stream in written)
        {
            if (stream.Memory is { } head)
            {
                journal.Memory.Keep((stream.Lab, stream.Id), head);
            }
        }
    }

    private T Track<T>(T stream)
        where T : Loaded
    {
        streams.Add(stream);
        return stream;
    }
}
