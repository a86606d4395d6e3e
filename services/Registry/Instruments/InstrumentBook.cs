using Calibration.Registry.Customers;
using Calibration.Registry.Entries;
using Marten;

namespace Calibration.Registry.Instruments;

/// <summary>Finds and writes instruments.</summary>
internal static class InstrumentBook
{
    public static Task<IReadOnlyList<InstrumentState>> InstrumentsWithAsync(
        this IQuerySession session,
        params IEnumerable<string> serials
    )
    {
        string[] keys = [.. serials.Select(Register.Key).Distinct()];
        return session.Query<InstrumentState>().Where(instrument => instrument.SerialKey.IsOneOf(keys)).ToListAsync();
    }

    /// <summary>The one that a description may be; null if there is none.</summary>
    public static InstrumentState? Matching(
        this IEnumerable<InstrumentState> instruments,
        Device device,
        string field
    ) =>
        instruments.Where(instrument => instrument.Details.Device.MayBe(device)).ToList() switch
        {
            [] => null,
            [var only] => only,
            _ => throw Refuse.Precondition(field, "instrument_ambiguous", device.Serial),
        };

    public static Loaded<InstrumentState> NewInstrument(this UnitOfWork work) =>
        work.Start<InstrumentState>(UnitOfWork.NewId("ins"));

    /// <summary>The event that gives an instrument these details, if it does not have them.</summary>
    public static IEnumerable<object> Describe(InstrumentState? instrument, InstrumentDetails details, string reason) =>
        instrument is null ? [new InstrumentRegistered(details)]
        : instrument.Details.Says(details) ? []
        : [new InstrumentRevised(details, reason)];

    public static ResultRecorded FromPaper(InstrumentResult result) =>
        new(new(result) { Id = UnitOfWork.NewId("res"), Paper = true });

    /// <summary>Appends the events, and tells Scheduling if there are any.</summary>
    public static async Task<Instrument> SaveAsync(
        this UnitOfWork work,
        Loaded<InstrumentState> instrument,
        params IEnumerable<object> events
    )
    {
        var before = instrument.Version;
        instrument.Append(events);
        var owner = await work.LoadAsync<CustomerState>(instrument.State!.CustomerId);
        var message = instrument.State.ToMessage(owner.State?.Details.Name ?? "");
        if (instrument.Version > before)
        {
            work.Publish(new InstrumentChanged { Origin = instrument.Origin(), Instrument = message });
        }

        return message;
    }
}
