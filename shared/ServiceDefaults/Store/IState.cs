using JasperFx.Events;
using JasperFx.Events.Projections;
using Marten;
using Marten.Events.Aggregation;

namespace Calibration.ServiceDefaults.Store;

/// <summary>An immutable value that is folded from one stream's events.</summary>
public interface IState<TSelf>
    where TSelf : class, IState<TSelf>
{
    /// <summary>True to keep it in memory between writes. A write on a stale one fails its version check, and is decided again.</summary>
    static virtual bool KeptInMemory => false;

    /// <summary>True if the last event alone gives the state, so that a write need not read a long stream.</summary>
    static virtual bool LastEventSuffices => false;

    /// <summary>The state after an event. It stays null through a stream of another kind.</summary>
    /// <remarks>Marten would take a method named Evolve or Apply for its own.</remarks>
    static abstract TSelf? After(TSelf? state, EventEnvelope envelope);
}

/// <summary>States that are also stored, for queries.</summary>
public static class Snapshots
{
    /// <summary>Stores the state, which has a string Id, in the transaction of its events. Name all the events that change it.</summary>
    public static MartenRegistry.DocumentMappingExpression<TState> Snapshot<TState>(
        this StoreOptions store,
        string table,
        params Type[] events
    )
        where TState : class, IState<TState>
    {
        store.Projections.Add(new Projection<TState>(table, events), ProjectionLifecycle.Inline);
        return store.Schema.For<TState>().DocumentAlias(table);
    }

    private sealed class Projection<TState> : SingleStreamProjection<TState, string>
        where TState : class, IState<TState>
    {
        public Projection(string name, Type[] events)
        {
            Name = name;
            IncludedEventTypes.AddRange(events);
        }

        public override TState? Evolve(TState? snapshot, string id, IEvent e) =>
            TState.After(snapshot, EventEnvelope.From(e));
    }
}
