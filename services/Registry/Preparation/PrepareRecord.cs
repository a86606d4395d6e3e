using Calibration.Contracts.Evaluating;
using Calibration.Registry.Entries;
using Calibration.Registry.MeasurementStandards;
using Calibration.Registry.Standards;
using FluentValidation;
using Status = Calibration.Contracts.V1.Standard.Types.Status;

namespace Calibration.Registry.Preparation;

/// <summary>Completes a record from the register, or refuses it. A refusal names a field by its path within the record.</summary>
internal sealed class PrepareRecord
{
    private readonly Agreement agreement = new();
    private readonly List<StandardUse> uses = [];
    private readonly LabEquipment equipment;
    private readonly Record record;
    private readonly Fitness fitness;

    private PrepareRecord(PrepareRecordRequest request, InstrumentDossier dossier, LabEquipment equipment)
    {
        this.equipment = equipment;
        record = dossier.Complete(request.Record, request.VerificationId, agreement);
        fitness = new(equipment, dossier.Instrument, record);
    }

    /// <param name="equipment">It holds every standard that the lab knows under one of the record's serials.</param>
    public static PreparedRecord Decide(PrepareRecordRequest request, InstrumentDossier dossier, LabEquipment equipment)
    {
        var preparation = new PrepareRecord(request, dossier, equipment);
        preparation.CiteStandards();
        preparation.agreement.ThrowIfAny();
        Fitness.RequireFit(preparation.record);
        return new()
        {
            Record = preparation.record,
            InstrumentId = dossier.Instrument.Id,
            CustomerId = dossier.Instrument.CustomerId,
            Standards = { preparation.uses },
            OrderItemId = dossier.Item?.ItemId ?? "",
        };
    }

    private void CiteStandards()
    {
        var standard = FindMain(record.Standard, StandardUses.Standard);
        record.Standard = Cite(standard, record.Standard, StandardUses.Standard);
        var meter = FindMain(record.Meter, StandardUses.Meter);
        record.Meter = Cite(meter, record.Meter, StandardUses.Meter);
        var setUp = fitness.SetUpOf(standard, meter);
        record.MeasurementStandard = Cite(setUp);

        List<StandardState> implied = [.. fitness.ImpliedAuxiliaries(standard, setUp)];
        var auxiliaries = record
            .Auxiliaries.Select(
                (given, index) => (Standard: FindAuxiliary(given, StandardUses.Auxiliary(index), implied), Given: given)
            )
            .Concat(implied.Select(auxiliary => (Standard: auxiliary, Given: new Device())))
            .DistinctBy(auxiliary => auxiliary.Standard.Id)
            .ToList();
        record.Auxiliaries.Clear();
        foreach (var (index, (auxiliary, given)) in auxiliaries.Index())
        {
            record.Auxiliaries.Add(Cite(auxiliary, given, StandardUses.Auxiliary(index)));
            uses[^1].Implied = implied.Contains(auxiliary);
        }
    }

    private Device? Cite(StandardState? standard, Device? given, string field)
    {
        if (standard is null)
        {
            return null;
        }

        if (standard.Status != Status.InService)
        {
            throw Refuse.Precondition(field, "standard_out_of_service", standard.Label);
        }

        var certificate = standard.InForce(fitness.Day, given!.Certificate);
        fitness.Objection(standard, certificate, field).ThrowIfAny();
        uses.Add(
            new()
            {
                StandardId = standard.Id,
                OwnerLabId = standard.LabId,
                Serial = standard.Details.Device.Serial,
                Certificate = certificate?.Number ?? "",
                Field = field,
            }
        );
        return agreement.Complete(given, equipment.DeviceOf(standard, certificate), field, isStandard: true);
    }

    private MeasurementStandard? Cite(MeasurementStandardState? setUp)
    {
        if (setUp is not null)
        {
            fitness.Objection(setUp).ThrowIfAny();
            return agreement.Complete(
                record.MeasurementStandard,
                setUp.On(fitness.Day),
                "measurementStandard",
                isStandard: true
            );
        }

        if (record.MeasurementStandard?.CalculateSize() > 0)
        {
            throw Refuse.NotFound("measurementStandard", "measurement_standard_unknown", record.Procedure);
        }

        return null;
    }

    private StandardState? FindMain(Device? given, string field)
    {
        if (given is null || given.CalculateSize() == 0)
        {
            return null;
        }

        var standard = Find(
            given,
            field,
            candidate => !candidate.Details.Auxiliary,
            candidate => candidate.Details.Device.IsMeter() == (field == StandardUses.Meter),
            fitness.IsAtHand,
            candidate => Agreement.Holds(given, DeviceOf(candidate, given)),
            candidate => candidate.Status == Status.InService,
            candidate => Serves(DeviceOf(candidate, given))
        );
        if (standard.Details.Auxiliary)
        {
            throw Refuse.Precondition(field, "standard_auxiliary", standard.Label);
        }

        return standard;
    }

    private StandardState FindAuxiliary(Device given, string field, List<StandardState> implied) =>
        Find(
            given,
            field,
            candidate => Agreement.Holds(given, DeviceOf(candidate, given)),
            implied.Contains,
            candidate => candidate.Details.Auxiliary,
            fitness.IsAtHand,
            candidate => candidate.Status == Status.InService
        );

    // One serial may be a calibrator's pressure, current and voltage entries, a gauge and its weights, or the lab's own
    // standard and a borrowed one. Each preference in turn narrows them down, unless none has it.
    private StandardState Find(Device given, string field, params Predicate<StandardState>[] preferences)
    {
        var key = Register.Key(given.RequireSerial(field));
        var found = equipment
            .Standards.Values.Where(standard =>
                standard.SerialKey == key && (standard.Labs.Contains(equipment.Lab.Id) || fitness.IsAtHand(standard))
            )
            .ToList();
        foreach (var preference in preferences.TakeWhile(_ => found.Count > 1))
        {
            found = found.Exists(preference) ? found.FindAll(preference) : found;
        }

        return found switch
        {
            [] => throw Refuse.NotFound(field + ".serial", "standard_unknown", given.Serial),
            [var only] => only,
            _ => throw Refuse.Precondition(field + ".serial", "standard_ambiguous", given.Serial),
        };
    }

    private Device DeviceOf(StandardState standard, Device given) =>
        equipment.DeviceOf(standard, standard.InForce(fitness.Day, given.Certificate));

    // Whether the procedure has nothing against a device, as far as the record tells.
    private bool Serves(Device device)
    {
        try
        {
            return Planner
                .Plan(new(record) { Standard = null, Meter = null }, device)
                .Standards.All(candidate => candidate.Fit);
        }
        catch (RecordException)
        {
            return true;
        }
    }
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
