using Calibration.Scheduling.Instruments;
using Calibration.Scheduling.Labs;

namespace Calibration.Scheduling.Imports;

/// <summary>Takes in many instruments in one transaction, so that a long import does not hold up the facts behind it.</summary>
internal sealed class ImportFacts(LabBook labs) : IFactHandler<InstrumentsChanged>
{
    private readonly InstrumentFacts instruments = new(labs);

    public async Task HandleAsync(InstrumentsChanged fact, UnitOfWork work)
    {
        await work.LoadManyAsync<InstrumentSchedule>(fact.Changes.Select(change => change.Instrument.Id));
        foreach (var change in fact.Changes)
        {
            await instruments.HandleAsync(change, work);
        }
    }
}
