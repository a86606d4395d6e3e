using Calibration.Metrology;
using Calibration.Registry.Entries;
using Calibration.Registry.Standards;
using FluentValidation;

namespace Calibration.Registry.WeightSets;

/// <summary>Records a weight set. It is also an auxiliary standard, by which it falls due, is suspended, and is traced.</summary>
internal static class SetWeightSet
{
    /// <summary>
    /// The events by which a set's auxiliary standard follows it. What was entered on the standard alone, such as a
    /// chain, stays.
    /// </summary>
    /// <param name="before">The set's details before this change; null if its standard has never seen any.</param>
    public static IEnumerable<object> Mirror(
        WeightSetState set,
        WeightSetDetails? before,
        StandardState? auxiliary,
        DateTimeOffset now
    )
    {
        var details = new StandardDetails
        {
            Device = new() { Name = set.Details.Name, Serial = set.Details.Serial.Trim() },
            Auxiliary = true,
            WeightSetId = set.Id,
        };
        var events = StandardBook.Describe(auxiliary, details, "");
        var given = CertificateOf(set.Details);
        if (given is { Number: "", ValidUntil: "" } || (before is not null && given.Says(CertificateOf(before))))
        {
            return events;
        }

        Certifying.Objection(auxiliary, given.Number, "details.certificate").ThrowIfAny();
        var old = auxiliary?.Certificate(given.Number);
        given.Chain.Add(old?.Certificate.Chain ?? []);
        return events.Append(new CertificateRecorded(given, old?.Time ?? now));
    }

    /// <summary>Brings a set's auxiliary standard up to date, and tells Scheduling.</summary>
    public static async Task MirrorAsync(this UnitOfWork work, WeightSetState set, WeightSetDetails? before)
    {
        await work.LockStandardsAsync();
        var auxiliary = await work.LoadAsync<StandardState>(set.AuxiliaryId);
        var version = auxiliary.Version;
        auxiliary.Append(Mirror(set, auxiliary.State is null ? null : before, auxiliary.State, work.Now));
        work.Announce(auxiliary, version);
    }

    private static StandardCertificate CertificateOf(WeightSetDetails set) =>
        new()
        {
            Number = set.Certificate,
            Date = set.CertificateDate,
            ValidUntil = set.ValidUntil,
            Issuer = set.Issuer,
        };
}

internal sealed class SetWeightSetValidator : AbstractValidator<SetWeightSetRequest>
{
    public SetWeightSetValidator() =>
        RuleFor(request => request.Details)
            .Required()
            .ChildRules(rules =>
            {
                rules.RuleFor(set => set.Name).Required().AtMost(200);
                rules.RuleFor(set => set.Serial).Required().AtMost(100);
                rules.RuleFor(set => set.CertificateDate).Day();
                rules.RuleFor(set => set.ValidUntil).NotBefore(set => set.CertificateDate);
                rules.RuleFor(set => set.Issuer).AtMost(200);
                rules
                    .RuleFor(set => set.Unit)
                    .Must(unit => PressureUnit.Find(unit) is not null)
                    .Because(Texts.Get("fault.pressure_unit", Devices.PressureUnits))
                    .When(set => set.Unit.Length > 0 || set.Weights.Any(weight => weight.HasNominalPressure));
                rules
                    .RuleFor(set => set.Weights)
                    .Required()
                    .Must(weights => weights.DistinctBy(weight => weight.Id).Count() == weights.Count)
                    .Because(Texts.Get("fault.marks_twice"));
                rules
                    .RuleForEach(set => set.Weights)
                    .Must(weight => weight.HasMassKg != weight.HasConventionalMassKg)
                    .Because(Texts.Get("fault.one_mass"))
                    .ChildRules(pieces =>
                    {
                        pieces.RuleFor(weight => weight.Id).Required();
                        pieces.RuleFor(weight => weight.MassKg).Positive().When(weight => weight.HasMassKg);
                        pieces
                            .RuleFor(weight => weight.ConventionalMassKg)
                            .Positive()
                            .When(weight => weight.HasConventionalMassKg);
                        pieces
                            .RuleFor(weight => weight.NominalMassKg)
                            .Positive()
                            .When(weight => weight.HasNominalMassKg);
                        pieces.RuleFor(weight => weight.DensityKgM3).Positive().When(weight => weight.HasDensityKgM3);
                    });
            });
}
