using Calibration.Contracts.V1;

namespace Calibration.ServiceDefaults.Store;

/// <summary>Where a stream stands.</summary>
/// <param name="State">Null if there is no such stream, or it is of another kind.</param>
/// <param name="Hash">That of the last event; empty if there is none.</param>
public sealed record StreamHead<TState>(TState? State, long Version, string Hash)
    where TState : class, IState<TState>
{
    internal static readonly StreamHead<TState> Empty = new(null, 0, "");

    internal StreamHead<TState> After(EventEnvelope envelope) =>
        new(TState.After(State, envelope), envelope.Version, envelope.Hash);
}

/// <summary>A stream within a unit of work, apart from its state.</summary>
public abstract class Loaded(string lab, string id)
{
    public string Lab { get; } = lab;

    public string Id { get; } = id;

    internal List<EventEnvelope> Appended { get; } = [];

    internal abstract object? Cacheable { get; }
}

/// <summary>A stream within a unit of work. Its state, version and hash include what has been appended.</summary>
public sealed class Loaded<TState> : Loaded
    where TState : class, IState<TState>
{
    private readonly UnitOfWork work;
    private StreamHead<TState> head;

    internal Loaded(UnitOfWork work, string lab, string id, StreamHead<TState> head)
        : base(lab, id) => (this.work, this.head) = (work, head);

    /// <summary>Null if there is no such stream yet.</summary>
    public TState? State => head.State;

    public long Version => head.Version;

    public string Hash => head.Hash;

    internal override object? Cacheable => TState.KeptInMemory ? head : null;

    public void Append(params IEnumerable<object> events)
    {
        foreach (var data in events)
        {
            if (EventAttribute.NameOf(data.GetType()) is null)
            {
                throw new ArgumentException($"{data.GetType()} has no [Event] name.", nameof(events));
            }

            var envelope = new EventEnvelope(
                data,
                Lab,
                Id,
                Version + 1,
                work.Actor,
                work.Now,
                work.RequestId,
                Hash,
                ""
            ).Sealed(work.Service);
            head = head.After(envelope);
            Appended.Add(envelope);
        }
    }

    /// <summary>The origin for a fact about the stream as it stands.</summary>
    public FactOrigin Origin() => work.Origin(Lab, Id, Version);
}
