using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Forms;
using Calibration.Contracts.Walking;
using Calibration.Registry.Customers;
using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;
using Calibration.Registry.LabProcedures;
using Calibration.Registry.Orders;
using Calibration.Registry.Rooms;
using Calibration.Registry.Traces;
using Marten;

namespace Calibration.Registry.Preparation;

/// <summary>What the register has for the work on an instrument, apart from standards.</summary>
/// <param name="Owner">Null for the lab's own instrument.</param>
/// <param name="Definition">The lab's definition in force on the day of the work; null for a built-in procedure.</param>
/// <param name="Previous">The last result that this work is held against, if there is one.</param>
/// <param name="Item">The order's item that the work is for, if there is one.</param>
internal sealed record InstrumentDossier(
    InstrumentState Instrument,
    CustomerDetails? Owner = null,
    RoomState? Room = null,
    PinnedDefinition? Definition = null,
    Evaluation? Previous = null,
    OpenOrderItem? Item = null
)
{
    public static async Task<InstrumentDossier> LoadAsync(
        Journal journal,
        IQuerySession session,
        InstrumentState instrument,
        PrepareRecordRequest request
    )
    {
        var (record, day) = (request.Record, request.Record.Date.Day()!.Value);
        var owner = await session.OwnerAsync(instrument);
        var room = request.RoomId.Length == 0 ? null : await session.RequireAsync<RoomState>(request.RoomId, "roomId");

        // An open verification keeps the definition that it was opened under.
        var definition =
            request.VerificationId.Length > 0
                ? record.Definition
                : await journal.DefinitionInForceAsync(session.TenantId, record.Procedure, day);

        // A paper result has only its values. A document has its points too, which hold while the range keeps its unit.
        var earlier = instrument.ResultBefore(day, record.Procedure, request.VerificationId);
        var previous = earlier is null ? null : new Evaluation { Values = { earlier.Values } };
        var kept = earlier is { Paper: false }
            ? (await journal.ReadAsync<KeptRecord>(session.TenantId, earlier.Id)).State?.Kept
            : null;
        if (
            kept is not null
            && kept.Record.Instrument.Range?.Unit == (instrument.Details.Device.Range ?? record.Instrument?.Range)?.Unit
        )
        {
            previous = kept.Evaluation;
        }

        return new(instrument, owner, room, definition, previous, await ItemAsync(session, instrument.Id, request));
    }

    /// <summary>A copy of a record, completed from the instrument, its owner and earlier results, and the room.</summary>
    /// <param name="verificationId">Empty unless the verification is already open.</param>
    public Record Complete(Record given, string verificationId, Agreement agreement)
    {
        var details = Instrument.Details;
        if (Instrument.Status == Contracts.V1.Instrument.Types.Status.Retired)
        {
            throw Refuse.Precondition("instrument.serial", "instrument_retired", details.Device.Serial);
        }

        var record = new Record(given)
        {
            Definition = Pin(given),
            Instrument = agreement.Complete(given.Instrument, details.Device, "instrument", isStandard: false),
            Customer = Addressee(given.Customer, Owner?.Name, Item?.CertificateName, "customer"),
            CustomerAddress = Addressee(
                given.CustomerAddress,
                Owner?.Address,
                Item?.CertificateAddress,
                "customerAddress"
            ),
            ReceivedOn = given.ReceivedOn.Or(Item is { OnSite: false } ? Item.ReceivedOn : ""),
        };
        if (Room is not null)
        {
            record.Place = record.Place.Or(Room.Name);
            record.Environment ??= new();
            record.Environment.Gravity ??= Room.Gravity;
        }

        // Another procedure's body is the evaluator's to refuse: filling this one's would drop it.
        var procedure = Procedures.Of(record);
        if (record.BodyCase != Record.BodyOneofCase.None && procedure.Body.ValueIn(record) is null)
        {
            return record;
        }

        if (verificationId.Length == 0)
        {
            FillDefaults(record, procedure);
            StateConformityIfWanted(record, procedure);
        }

        SayIfMandatory(record, procedure, agreement);
        return Previous is null ? record : procedure.WithPreviousResult(record, Previous);

        // A record that names the owner is of the right instrument, and gets what the order wants on the certificate.
        string Addressee(string written, string? registered, string? ordered, string field)
        {
            if (ordered is null)
            {
                return agreement.Complete(written, registered, field);
            }

            return agreement.Complete(
                Register.Key(written) == Register.Key(registered ?? "") ? "" : written,
                ordered,
                field
            );
        }
    }

    // An open verification stays with the item that it was opened for. Work from before an item came is not for it.
    private static async Task<OpenOrderItem?> ItemAsync(
        IQuerySession session,
        string instrumentId,
        PrepareRecordRequest request
    )
    {
        var isOpen = request.VerificationId.Length > 0;
        if (request.OrderItemId.Length > 0)
        {
            return await session.OpenItemAsync(instrumentId, request.OrderItemId, anyStage: isOpen);
        }

        var waiting = isOpen ? null : await session.OpenItemAsync(instrumentId);
        return waiting?.ReceivedOn.Day() <= request.Record.Date.Day() ? waiting : null;
    }

    private void StateConformityIfWanted(Record record, ProcedureInfo procedure)
    {
        if (Item is not { WantsConclusion: true } || record.DecisionRule != default)
        {
            return;
        }

        var rule = FieldPath.Of((Record it) => it.DecisionRule);
        if (procedure.Form(record).Boxes.Any(box => box.Path.Equals(rule) && box.Need > FormNeed.Rare))
        {
            record.DecisionRule = Record.Types.DecisionRule.SimpleAcceptance;
        }
    }

    // A record may bring the lab's own text, as a file that was evaluated offline does, but no other.
    private PinnedDefinition? Pin(Record record)
    {
        if (record.Definition?.FirstDifference(Definition ?? new()) is { } field)
        {
            throw Refuse.Precondition("definition." + field, "definition_differs", record.Procedure, record.Date);
        }

        return Definition;
    }

    private void FillDefaults(Record record, ProcedureInfo procedure)
    {
        var details = Instrument.Details;
        if (procedure.Body.ValueIn(details.Settings) is not null)
        {
            DefaultSettings.Fill(record, details.Settings.Clone());
        }

        var longest = procedure.IsCalibration ? details.IntervalMonths : procedure.MaxIntervalMonths(record.Kind);
        var isUnwanted = procedure.IsCalibration && Item is { WantsDueDate: false };
        if (!isUnwanted && details.HasIntervalMonths && !record.HasIntervalMonths && longest is not null)
        {
            record.IntervalMonths = Math.Min(details.IntervalMonths, longest.Value);
        }
    }

    private void SayIfMandatory(Record record, ProcedureInfo procedure, Agreement agreement)
    {
        var path = procedure.MandatoryField is { } field ? FieldPath.Root.Then(procedure.Body).Then(field) : null;
        if (Item?.Mandatory ?? Instrument.Mandatory)
        {
            path?.Set(record, true);
        }
        else if (path?.Get(record) is true)
        {
            agreement.Differ(path.ToString(), true, false);
        }
    }
}

internal static class Owners
{
    /// <summary>Null for the lab's own instrument.</summary>
    public static async Task<CustomerDetails?> OwnerAsync(this IQuerySession session, InstrumentState instrument) =>
        instrument.CustomerId.Length == 0
            ? null
            : (await session.LoadAsync<CustomerState>(instrument.CustomerId))?.Details;
}
