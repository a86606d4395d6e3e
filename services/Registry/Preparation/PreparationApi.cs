using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;
using Calibration.Registry.Standards;
using FluentValidation;
using Grpc.Core;
using Marten;

namespace Calibration.Registry.Preparation;

/// <summary>A refusal names a field by its path within the record.</summary>
internal sealed class PreparationApi(Journal journal) : PreparationService.PreparationServiceBase
{
    public override async Task<PreparedRecord> PrepareRecord(PrepareRecordRequest request, ServerCallContext context)
    {
        await using var session = journal.Query(context.LabId());
        var instrument =
            request.InstrumentId.Length > 0
                ? await session.RequireAsync<InstrumentState>(request.InstrumentId, "instrumentId")
                : await FindInstrumentAsync(session, request.Record.Instrument);
        var agreement = new Agreement();
        var record = await Heading.CompleteAsync(session, request, instrument, agreement);
        var prepared = new PreparedRecord
        {
            Record = record,
            InstrumentId = instrument.Id,
            CustomerId = instrument.CustomerId,
        };
        record.Standard = await CompleteAsync(record.Standard, "standard");
        record.Meter = await CompleteAsync(record.Meter, "meter");
        agreement.ThrowIfAny();
        Fitness.RequireFit(record);
        return prepared;

        async Task<Device?> CompleteAsync(Device? given, string field)
        {
            if (given is null || given.CalculateSize() == 0)
            {
                return null;
            }

            var day = record.Date.Day()!.Value;
            var standard = await FindStandardAsync(session, record, given, field);
            var certificate = standard.InForce(day, given.Certificate);
            if (standard.Status != Standard.Types.Status.InService)
            {
                throw Refuse.Precondition(field, "standard_out_of_service", standard.Details.Device.Serial);
            }

            prepared.Standards.Add(
                new StandardUse
                {
                    StandardId = standard.Id,
                    OwnerLabId = standard.LabId,
                    Serial = standard.Details.Device.Serial,
                    Certificate = certificate?.Number ?? "",
                    Field = field,
                }
            );
            return Fitness.Objection(standard, certificate, session.TenantId, day, field) is { } objection
                ? throw objection
                : agreement.Complete(given, standard.Under(certificate), field, isStandard: true);
        }
    }

    public override async Task<ConfirmStandardsResponse> ConfirmStandards(
        ConfirmStandardsRequest request,
        ServerCallContext context
    )
    {
        await using var session = journal.Query(context.LabId());
        var day = request.Record.Date.Day()!.Value;
        foreach (var use in request.Standards)
        {
            var standard = await session.KnownStandardAsync(use.StandardId, use.Field);
            if (
                Fitness.Objection(
                    standard,
                    standard.Certificate(use.Certificate)?.Certificate,
                    context.LabId(),
                    day,
                    use.Field
                ) is
                { } objection
            )
            {
                throw objection;
            }

            var used = (use.Field == "meter" ? request.Record.Meter : request.Record.Standard) ?? new();
            if (
                !Agreement.Holds(
                    new(used)
                    {
                        Name = "",
                        Manufacturer = "",
                        Model = "",
                    },
                    standard.Under(standard.InForce(day, use.Certificate))
                )
            )
            {
                throw Refuse.Precondition(use.Field, "standard_changed", use.Serial);
            }
        }

        Fitness.RequireFit(request.Record);
        return new();
    }

    // With only one of that serial, a maker or model that differs is refused by its field.
    private static async Task<InstrumentState> FindInstrumentAsync(IQuerySession session, Device? given)
    {
        var namesakes = await session.InstrumentsWithAsync(SerialOf(given, "instrument"));
        return (namesakes is [var only] ? only : namesakes.Matching(given!, "instrument.serial"))
            ?? throw Refuse.NotFound("instrument.serial", "instrument_unknown", given!.Serial);
    }

    // One serial may be a calibrator's pressure, current and voltage entries, or the lab's own standard and a borrowed one.
    private static async Task<StandardState> FindStandardAsync(
        IQuerySession session,
        Record record,
        Device given,
        string field
    )
    {
        var day = record.Date.Day()!.Value;
        var found = await session.StandardsWithAsync(SerialOf(given, field));
        Narrow(standard => standard.Details.Device.Quantity().Length > 0 == (field == "meter"));
        Narrow(standard => standard.IsAtHand(session.TenantId, day));
        Narrow(standard => Agreement.Holds(given, DeviceOf(standard)));
        Narrow(standard => standard.Status == Standard.Types.Status.InService);
        Narrow(standard => Planning.Serves(record, DeviceOf(standard)));
        return found switch
        {
            [] => throw Refuse.NotFound(field + ".serial", "standard_unknown", given.Serial),
            [var only] => only,
            _ => throw Refuse.Precondition(field + ".serial", "standard_ambiguous", given.Serial),
        };

        Device DeviceOf(StandardState standard) => standard.Under(standard.InForce(day, given.Certificate));

        void Narrow(Func<StandardState, bool> wanted) =>
            found = found.Count > 1 && found.Where(wanted).ToList() is [_, ..] fewer ? fewer : found;
    }

    private static string SerialOf(Device? device, string field) =>
        string.IsNullOrWhiteSpace(device?.Serial)
            ? throw Refuse.Invalid(field + ".serial", "serial_needed")
            : device.Serial;
}

internal sealed class DatedRecordValidator : AbstractValidator<Record>
{
    public DatedRecordValidator() => RuleFor(record => record.Date).Required().Day();
}

internal sealed class PrepareRecordValidator : AbstractValidator<PrepareRecordRequest>
{
    public PrepareRecordValidator() =>
        RuleFor(request => request.Record).Required().SetValidator(new DatedRecordValidator());
}

internal sealed class ConfirmStandardsValidator : AbstractValidator<ConfirmStandardsRequest>
{
    public ConfirmStandardsValidator() =>
        RuleFor(request => request.Record).Required().SetValidator(new DatedRecordValidator());
}
