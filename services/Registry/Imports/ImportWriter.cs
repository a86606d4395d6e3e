using Calibration.Registry.Customers;
using Calibration.Registry.Instruments;
using Calibration.Registry.Standards;

namespace Calibration.Registry.Imports;

/// <summary>Appends the events of an import, or of its undoing, and tells Scheduling. An entry that is gone is told as retired.</summary>
internal sealed class ImportWriter(UnitOfWork work, Loaded<ImportState> import)
{
    private const int InstrumentsPerFact = 200;

    private readonly List<ImportedEntry> written = [];

    public async Task<List<ImportedEntry>> WriteAsync(
        List<PlannedEntry> customers,
        List<PlannedEntry> instruments,
        List<PlannedEntry> standards
    )
    {
        foreach (var (customer, events) in await OpenAsync<CustomerState>(customers))
        {
            Append(customer, events);
            if (customer.State is { } state)
            {
                work.Publish(new CustomerChanged { Origin = customer.Origin(), Customer = state.ToMessage() });
            }
        }

        foreach (var part in (await OpenAsync<InstrumentState>(instruments)).Chunk(InstrumentsPerFact))
        {
            var fact = new InstrumentsChanged { Origin = import.Origin() };
            foreach (var (instrument, events) in part)
            {
                var last = Append(instrument, events);
                var owner =
                    last.CustomerId.Length == 0 ? null : (await work.LoadAsync<CustomerState>(last.CustomerId)).State;
                var told = instrument.State ?? last with { Status = Instrument.Types.Status.Retired };
                fact.Changes.Add(
                    new InstrumentChanged
                    {
                        Origin = instrument.Origin(),
                        Instrument = told.ToMessage(owner?.Details.Name ?? ""),
                    }
                );
            }

            work.Publish(fact);
        }

        foreach (var (standard, events) in await OpenAsync<StandardState>(standards))
        {
            await WriteAsync(standard, events);
        }

        return written;
    }

    private async Task WriteAsync(Loaded<StandardState> standard, List<object> events)
    {
        var (before, last) = (standard.Version, standard.State);
        await work.CarryOutAsync(standard, events);
        var told = standard.State ?? last! with { Status = Standard.Types.Status.Retired };
        work.Publish(new StandardChanged { Origin = standard.Origin(), Standard = told.ToMessage(work.Lab, null) });
        written.Add(new(standard.Id, before, standard.Version));
    }

    // Gives the entry's state or, if it is now gone, its last.
    private TState Append<TState>(Loaded<TState> entry, List<object> events)
        where TState : class, IState<TState>
    {
        var (before, last) = (entry.Version, entry.State);
        entry.Append(events);
        written.Add(new(entry.Id, before, entry.Version));
        return entry.State ?? last!;
    }

    private async Task<List<(Loaded<TState> Stream, List<object> Events)>> OpenAsync<TState>(List<PlannedEntry> planned)
        where TState : class, IState<TState>
    {
        var entries = planned.Where(entry => entry.Events.Count > 0).GroupBy(entry => entry.Id).ToList();
        await work.LoadManyAsync<TState>(entries.Where(entry => !entry.First().IsNew).Select(entry => entry.Key));
        var opened = new List<(Loaded<TState>, List<object>)>();
        foreach (var entry in entries)
        {
            var stream = entry.First().IsNew ? work.Start<TState>(entry.Key) : await work.LoadAsync<TState>(entry.Key);
            opened.Add((stream, [.. entry.SelectMany(part => part.Events)]));
        }

        return opened;
    }
}
