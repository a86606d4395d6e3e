using Calibration.Registry.Entries;
using Calibration.Registry.Standards;
using FluentValidation;

namespace Calibration.Registry.Preparation;

/// <summary>Refuses a record that is about to be signed, if the register no longer bears out what it cites.</summary>
internal static class ConfirmStandards
{
    public static void Decide(ConfirmStandardsRequest request, InstrumentDossier dossier, LabEquipment equipment)
    {
        var record = request.Record;
        var fitness = new Fitness(equipment, dossier.Instrument, record);
        var used = request.Standards.ToDictionary(
            use => use.Field,
            use =>
                equipment
                    .Standards.GetValueOrDefault(use.StandardId)
                    .OrThrow(() => Register.NotFound(use.Field, use.StandardId))
        );
        foreach (var use in request.Standards)
        {
            var standard = used[use.Field];
            fitness.Objection(standard, standard.Certificate(use.Certificate)?.Certificate, use.Field).ThrowIfAny();
            var cited = new Device(use.DeviceIn(record))
            {
                Name = "",
                Manufacturer = "",
                Model = "",
            };
            if (!Agreement.Holds(cited, equipment.DeviceOf(standard, standard.InForce(fitness.Day, use.Certificate))))
            {
                throw Refuse.Precondition(use.Field, "standard_changed", standard.Label);
            }
        }

        // A weight set that was registered after the opening, or a resistor that was entered since, stops the work as well.
        var gauge = used.GetValueOrDefault(StandardUses.Standard);
        foreach (var auxiliary in fitness.ImpliedAuxiliaries(gauge, null).Except(used.Values))
        {
            fitness.Objection(auxiliary, auxiliary.InForce(fitness.Day), "auxiliaries").ThrowIfAny();
        }

        var setUp = fitness.SetUpOf(gauge, used.GetValueOrDefault(StandardUses.Meter));
        setUp?.Lapse(fitness.Day).ThrowIfAny();
        if (record.MeasurementStandard is { } approval && !Agreement.Holds(approval, setUp?.On(fitness.Day) ?? new()))
        {
            throw Refuse.Precondition("measurementStandard", "measurement_standard_changed", approval.Name);
        }

        // The address can be changed after the opening, as the customer's name can.
        var agreement = new Agreement();
        agreement.Complete(
            record.CustomerAddress,
            record.Customer == dossier.Owner?.Name ? dossier.Owner.Address : "",
            "customerAddress"
        );
        agreement.ThrowIfAny();
        Fitness.RequireFit(record);
    }
}

internal sealed class ConfirmStandardsValidator : AbstractValidator<ConfirmStandardsRequest>
{
    public ConfirmStandardsValidator() =>
        RuleFor(request => request.Record).Required().SetValidator(new DatedRecordValidator());
}
