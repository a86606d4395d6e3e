using Calibration.Registry.Customers;
using Calibration.Registry.Entries;
using Marten;
using Marten.Linq.MatchesSql;

namespace Calibration.Registry.Instruments;

/// <summary>Finds and writes instruments.</summary>
internal static class InstrumentBook
{
    public static Task<IReadOnlyList<InstrumentState>> InstrumentsWithAsync(
        this IQuerySession session,
        params IEnumerable<string> serials
    )
    {
        string[] keys = [.. serials.Select(Register.Key).Where(key => key.Length > 0).Distinct()];
        return session.Query<InstrumentState>().Where(instrument => instrument.SerialKey.IsOneOf(keys)).ToListAsync();
    }

    /// <summary>The one that a description may be; null if there is none.</summary>
    public static InstrumentState? Matching(this IEnumerable<InstrumentState> instruments, Device device, string field)
    {
        var fitting = instruments.Where(instrument => instrument.Details.Device.MayBe(device)).ToList();
        if (fitting.Count > 1)
        {
            throw Refuse.Precondition(field, "instrument_ambiguous", device.Serial);
        }

        return fitting.FirstOrDefault();
    }

    /// <summary>The instrument that a record describes; null if there is none. Another owner's is it only if maker and model agree.</summary>
    /// <param name="owner">The name of the record's customer; empty if it names none.</param>
    public static async Task<InstrumentState?> FindInstrumentAsync(
        this IQuerySession session,
        Device device,
        string owner,
        string field
    )
    {
        var namesakes = await session.InstrumentsWithAsync(device.Serial);
        var owners = await session.CustomerNamesAsync(namesakes.Select(instrument => instrument.CustomerId));
        var given = InstrumentMarks.Of(device, "", owner);
        var fitting = namesakes
            .Select(instrument =>
                (
                    Instrument: instrument,
                    Marks: InstrumentMarks.Of(
                        instrument.Details.Device,
                        "",
                        owners.GetValueOrDefault(instrument.CustomerId, "")
                    )
                )
            )
            .Where(entry =>
                entry.Instrument.Details.Device.MayBe(device)
                && (!given.HasOtherOwner(entry.Marks) || given.HasSameMake(entry.Marks))
            )
            .GroupBy(entry =>
                (
                    OtherOwner: given.Owner.Length > 0 && given.Owner != entry.Marks.Owner,
                    Differences: given.Differences(entry.Marks)
                )
            )
            .MinBy(group => group.Key);
        return fitting?.Select(entry => entry.Instrument).Matching(device, field);
    }

    /// <summary>Those that a new description could be taken for: they have its serial or, like it, none and its asset number.</summary>
    public static async Task<IEnumerable<InstrumentState>> InstrumentsLikeAsync(
        this IQuerySession session,
        InstrumentDetails details
    ) =>
        !string.IsNullOrWhiteSpace(details.Device?.Serial)
            ? await session.InstrumentsWithAsync(details.Device.Serial)
            : (await session.InstrumentsTaggedAsync(details.AssetNumber)).Where(instrument =>
                instrument.SerialKey.Length == 0
            );

    /// <summary>Those that have any of these asset numbers.</summary>
    public static Task<IReadOnlyList<InstrumentState>> InstrumentsTaggedAsync(
        this IQuerySession session,
        params IEnumerable<string> assetNumbers
    )
    {
        string[] numbers = [.. assetNumbers.Where(number => number.Length > 0).Distinct()];
        return session
            .Query<InstrumentState>()
            .Where(instrument =>
                instrument.MatchesSql("d.data -> 'details' ->> 'assetNumber' in (select unnest(?))", (object)numbers)
            )
            .ToListAsync();
    }

    /// <summary>Refuses details that nothing tells from another instrument's.</summary>
    public static void RefuseDuplicate(InstrumentDetails details, IEnumerable<InstrumentState> alike)
    {
        var marks = InstrumentMarks.Of(details, details.CustomerId);
        if (
            alike.FirstOrDefault(other => !marks.IsAnother(InstrumentMarks.Of(other.Details, other.CustomerId))) is
            { } same
        )
        {
            var field = same.SerialKey.Length > 0 ? "details.device.serial" : "details.assetNumber";
            throw Refuse.Exists(field, "instrument_exists", same.Details.Device.Name, same.Id);
        }
    }

    public static Loaded<InstrumentState> NewInstrument(this UnitOfWork work) =>
        work.Start<InstrumentState>(UnitOfWork.NewId("ins"));

    /// <summary>The event that gives an instrument these details, if it does not have them.</summary>
    public static IReadOnlyList<object> Describe(InstrumentState? instrument, InstrumentDetails details, string reason)
    {
        if (instrument is null)
        {
            return [new InstrumentRegistered(details)];
        }

        return instrument.Details.Says(details) ? [] : [new InstrumentRevised(details, reason)];
    }

    public static ResultRecorded FromPaper(InstrumentResult result, string id) =>
        new(new(result) { Id = id, Paper = true });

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
