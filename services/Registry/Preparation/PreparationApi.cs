using Calibration.Contracts.Evaluating;
using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;
using Calibration.Registry.Standards;
using Grpc.Core;
using Marten;

namespace Calibration.Registry.Preparation;

internal sealed class PreparationApi(Journal journal) : PreparationService.PreparationServiceBase
{
    public override async Task<PreparedRecord> PrepareRecord(PrepareRecordRequest request, ServerCallContext context)
    {
        await using var session = journal.Query(context.LabId());
        var instrument = await InstrumentAsync(session, request.InstrumentId, request.Record);
        var dossier = await InstrumentDossier.LoadAsync(journal, session, instrument, request);

        // The instrument's default settings may name a standard too.
        var named = await NamedInAsync(session, dossier.Complete(request.Record, request.VerificationId, new()));
        return Preparation.PrepareRecord.Decide(request, dossier, await LabEquipment.LoadAsync(session, named));
    }

    public override async Task<ConfirmStandardsResponse> ConfirmStandards(
        ConfirmStandardsRequest request,
        ServerCallContext context
    )
    {
        await using var session = journal.Query(context.LabId());
        await new ClearanceDesk(session).ConfirmAsync(request);
        return new();
    }

    /// <summary>The serials by which a record names standards.</summary>
    internal static IEnumerable<string> SerialsIn(Record record)
    {
        var devices = record.Auxiliaries.Append(record.Standard).Append(record.Meter).OfType<Device>();
        return devices.Select(device => device.Serial).Concat(Procedures.Of(record).AuxiliarySerials(record));
    }

    /// <summary>The ids of the standards that have one of a record's serials.</summary>
    internal static Task<IReadOnlyList<string>> NamedInAsync(IQuerySession session, Record record) =>
        session.KnownStandards().WithSerials(SerialsIn(record)).Select(standard => standard.Id).ToListAsync();

    internal static async Task<InstrumentState> InstrumentAsync(IQuerySession session, string id, Record record)
    {
        if (id.Length > 0)
        {
            return await session.RequireAsync<InstrumentState>(id, "instrumentId");
        }

        // With only one of that serial, a maker or model that differs is refused by its field.
        var serial = record.Instrument.RequireSerial("instrument");
        var namesakes = await session.InstrumentsWithAsync(serial);
        var found = namesakes is [var only]
            ? only
            : await session.FindInstrumentAsync(record.Instrument, record.Customer, "instrument.serial");
        return found.OrThrow(() => Refuse.NotFound("instrument.serial", "instrument_unknown", serial));
    }
}
