using Calibration.Contracts.Evaluating;
using Calibration.Registry.Customers;
using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;
using Calibration.Registry.Rooms;
using Google.Protobuf;
using Marten;

namespace Calibration.Registry.Preparation;

/// <summary>Completes a record from its instrument, the instrument's owner and earlier results, and the room.</summary>
internal static class Heading
{
    public static async Task<Record> CompleteAsync(
        IQuerySession session,
        PrepareRecordRequest request,
        InstrumentState instrument,
        Agreement agreement
    )
    {
        var (record, details, procedure) = (request.Record.Clone(), instrument.Details, Procedures.Of(request.Record));
        if (instrument.Status == Instrument.Types.Status.Retired)
        {
            throw Refuse.Precondition("instrument.serial", "instrument_retired", details.Device.Serial);
        }

        record.Instrument = agreement.Complete(record.Instrument, details.Device, "instrument", isStandard: false);
        if ((await session.CustomerNamesAsync([details.CustomerId])).GetValueOrDefault(details.CustomerId) is { } owner)
        {
            if (Register.Key(record.Customer.Or(owner)) != Register.Key(owner))
            {
                agreement.Differ("customer", record.Customer, owner);
            }

            record.Customer = owner;
        }

        if (request.RoomId.Length > 0)
        {
            var room = await session.RequireAsync<RoomState>(request.RoomId, "roomId");
            record.Place = record.Place.Or(room.Name);
            (record.Environment ??= new()).Gravity ??= room.Gravity;
        }

        // Another procedure's body is the evaluator's to refuse: filling this one's would drop it.
        if (record.BodyCase != Record.BodyOneofCase.None && !record.Has(procedure.Body))
        {
            return record;
        }

        if (request.VerificationId.Length == 0)
        {
            FillDefaults(record, details, procedure);
        }

        SayIfMandatory(record, details.Mandatory, procedure, agreement);
        return instrument.ResultBefore(record.Date.Day()!.Value, procedure.Id, request.VerificationId) is { } earlier
            ? procedure.WithPrevious(record, earlier.Values)
            : record;
    }

    private static void FillDefaults(Record record, InstrumentDetails details, ProcedureInfo procedure)
    {
        if (details.Settings?.Has(procedure.Body) == true)
        {
            DefaultSettings.Fill(record, details.Settings.Clone());
        }

        if (
            details.HasIntervalMonths
            && !record.HasIntervalMonths
            && (procedure.IsCalibration ? details.IntervalMonths : procedure.MaxIntervalMonths(record.Kind))
                is { } longest
        )
        {
            record.IntervalMonths = Math.Min(details.IntervalMonths, longest);
        }
    }

    private static void SayIfMandatory(Record record, bool mandatory, ProcedureInfo procedure, Agreement agreement)
    {
        if (procedure.MandatoryField() is not { } field)
        {
            return;
        }

        var body = (IMessage?)procedure.Body.Accessor.GetValue(record)
            ?? procedure.Body.MessageType.Parser.ParseFrom(ByteString.Empty);
        if (mandatory)
        {
            field.Accessor.SetValue(body, true);
            procedure.Body.Accessor.SetValue(record, body);
        }
        else if (body.Has(field))
        {
            agreement.Differ($"{procedure.Body.JsonName}.{field.JsonName}", true, false);
        }
    }
}
