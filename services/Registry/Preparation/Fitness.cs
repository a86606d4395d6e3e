using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;
using Calibration.Registry.MeasurementStandards;
using Calibration.Registry.Standards;
using Grpc.Core;
using Status = Calibration.Contracts.V1.Standard.Types.Status;

namespace Calibration.Registry.Preparation;

/// <summary>What the register has against a standard's use for one record's work, and what else that use brings with it.</summary>
internal sealed class Fitness(LabEquipment equipment, InstrumentState instrument, Record record)
{
    public DateOnly Day { get; } = record.Date.Day()!.Value;

    /// <summary>Refuses what the procedure has against a record's standard and meter.</summary>
    public static void RequireFit(Record record)
    {
        FieldError[] faults =
        [
            .. Procedures
                .Of(record)
                .StandardFindings(record)
                .Select(finding => new FieldError(
                    StandardUses.Standard,
                    new($"{finding.Message} ({finding.Clause})", $"{finding.MessageZh}（{finding.Clause}）")
                )),
        ];
        if (faults.Length > 0)
        {
            throw RefusalException.Of(StatusCode.FailedPrecondition, "STANDARD_UNFIT", faults);
        }
    }

    /// <summary>Null if there is none. A standard that is suspended now serves for no work, however early that is dated.</summary>
    public RefusalException? Objection(StandardState standard, StandardCertificate? certificate, string field)
    {
        var suspension = standard.OpenSuspension()
            ?? standard.DoubtsOn(Day, certificate?.Number ?? "").FirstOrDefault();
        var needsCertificate =
            !standard.Details.Device.Primary && standard is not { IsWeightSet: true, Certificates.Count: 0 };
        return certificate switch
        {
            _ when !IsAtHand(standard) => Refuse.Precondition(field, "standard_not_lent", standard.Label, Day),
            { Withdrawn: true } => Refuse.Precondition(field, "certificate_withdrawn", certificate.Number),
            _ when suspension is not null => Refuse.Precondition(
                field,
                "standard_suspended",
                standard.Label,
                suspension.Date
            ),
            null when needsCertificate => Refuse.Precondition(field, "standard_uncertified", standard.Label, Day),
            not null when certificate.ValidUntil.Day() < Day => Refuse.Precondition(
                field,
                "standard_expired",
                standard.Label,
                certificate.ValidUntil,
                Day
            ),
            _ => Loop(standard, certificate, field),
        };
    }

    /// <summary>
    /// The 计量标准 that covers a standard's use, if any does. Of several: the one that the record names, then one that may
    /// be used.
    /// </summary>
    public MeasurementStandardState? SetUpOf(StandardState? standard, StandardState? meter) =>
        equipment
            .SetUps.Where(setUp => standard is not null && setUp.Covers(record.Procedure, standard.Id))
            .OrderByDescending(setUp => setUp.IsNamed(record.MeasurementStandard?.Name ?? ""))
            .ThenByDescending(setUp => Objection(setUp) is null)
            .ThenByDescending(setUp => setUp.Details.StandardIds.Contains(meter?.Id ?? ""))
            .FirstOrDefault();

    public RefusalException? Objection(MeasurementStandardState setUp) =>
        setUp.Details.Status == Status.InService
            ? setUp.Lapse(Day)
            : Refuse.Precondition("measurementStandard", "measurement_standard_out_of_service", setUp.Details.Name);

    /// <summary>
    /// A gauge's weight sets and a 计量标准's auxiliary standards, but for those that are away or are themselves being verified.
    /// Then any registered one that the record's body names, such as a resistor.
    /// </summary>
    public IEnumerable<StandardState> ImpliedAuxiliaries(StandardState? standard, MeasurementStandardState? setUp)
    {
        var weightSets = standard is null ? [] : equipment.WeightSetsOf(standard);
        var members = setUp?.Details.AuxiliaryIds.Select(equipment.Standards.GetValueOrDefault).OfType<StandardState>()
            ?? [];
        var serials = Procedures.Of(record).AuxiliarySerials(record).Select(Register.Key);
        var inBody = equipment.Standards.Values.Where(auxiliary =>
            auxiliary is { Details.Auxiliary: true, IsWeightSet: false } && serials.Contains(auxiliary.SerialKey)
        );
        return weightSets
            .Union(members)
            .Where(auxiliary => auxiliary.Status == Status.InService && !instrument.Is(auxiliary))
            .Union(inBody)
            .Where(IsAtHand);
    }

    // A weight set is lent with its gauge.
    public bool IsAtHand(StandardState standard)
    {
        var gaugeId = equipment.WeightSets.FirstOrDefault(set => set.AuxiliaryId == standard.Id)?.StandardId ?? "";
        return standard.IsAtHand(equipment.Lab.Id, Day)
            || equipment.Standards.GetValueOrDefault(gaugeId)?.IsAtHand(equipment.Lab.Id, Day) == true;
    }

    // An in-service check renews nothing, so any other standard may make it. An auxiliary standard need only be another device.
    private RefusalException? Loop(StandardState standard, StandardCertificate? certificate, string field)
    {
        var renews = record.Kind != Record.Types.Kind.InService;
        var circularity = new Circularity(equipment, Day, above =>
            (renews || above == standard) && instrument.Is(above)
        );
        var isFollowed = field is StandardUses.Standard or StandardUses.Meter || instrument.Is(standard);
        if (!isFollowed || circularity.LoopFrom(standard, certificate?.Number ?? "") is not { } loop)
        {
            return null;
        }

        return Refuse.Precondition(
            field,
            "standard_circular",
            loop[^1],
            string.Join(" ← ", loop.Prepend(instrument.Details.Device.Serial))
        );
    }
}
