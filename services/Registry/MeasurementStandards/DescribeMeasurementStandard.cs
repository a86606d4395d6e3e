using Calibration.Registry.Entries;
using Calibration.Registry.Standards;
using FluentValidation;
using Marten;
using Status = Calibration.Contracts.V1.Standard.Types.Status;

namespace Calibration.Registry.MeasurementStandards;

/// <summary>Registers a 计量标准, or replaces its details.</summary>
internal static class DescribeMeasurementStandard
{
    /// <param name="others">The lab's other 计量标准.</param>
    /// <param name="known">The lab's own and borrowed standards, or those of them that the details name.</param>
    /// <param name="procedures">The ids of the lab's procedures.</param>
    public static void Check(
        MeasurementStandardDetails details,
        IEnumerable<MeasurementStandardState> others,
        IReadOnlyList<StandardState> known,
        IReadOnlyList<string> procedures,
        DateOnly today
    )
    {
        if (others.FirstOrDefault(other => other.IsNamed(details.Name)) is { } namesake)
        {
            throw Refuse.Exists("details.name", "measurement_standard_exists", namesake.Id);
        }

        if (details.Procedures.Except(procedures).FirstOrDefault() is { } unknown)
        {
            throw Refuse.Invalid("details.procedures", "procedure_unknown", unknown, string.Join(", ", procedures));
        }

        if (
            details
                .StandardIds.Select(id => Find(id, "details.standardIds"))
                .FirstOrDefault(standard => standard.Details.Auxiliary) is
            { } auxiliary
        )
        {
            throw Refuse.Invalid("details.standardIds", "standard_auxiliary", auxiliary.Label);
        }

        if (
            details
                .AuxiliaryIds.Select(id => Find(id, "details.auxiliaryIds"))
                .FirstOrDefault(standard => details.StandardIds.Contains(standard.Id)) is
            { } twice
        )
        {
            throw Refuse.Invalid("details.auxiliaryIds", "standard_twice", twice.Label);
        }

        foreach (var (index, certificate) in details.Certificates.Index())
        {
            Register.RefuseFuture(certificate.Date, $"details.certificates[{index}].date", today);
        }

        StandardState Find(string id, string field) =>
            known.FirstOrDefault(standard => standard.Id == id).OrThrow(() => Register.NotFound(field, id));
    }

    public static IEnumerable<object> Decide(
        MeasurementStandardState? setUp,
        MeasurementStandardDetails given,
        string reason
    )
    {
        var details = new MeasurementStandardDetails(given)
        {
            Name = given.Name.Trim(),
            Status = given.Status == Status.Unspecified ? Status.InService : given.Status,
        };
        if (setUp is null)
        {
            return [new MeasurementStandardRegistered(details)];
        }

        return details.Says(setUp.Details) ? [] : [new MeasurementStandardRevised(details, reason)];
    }

    /// <summary>Gives a 计量标准 its details, and tells Scheduling if they are news.</summary>
    public static void Describe(
        this UnitOfWork work,
        Loaded<MeasurementStandardState> setUp,
        MeasurementStandardDetails details,
        string reason
    )
    {
        var version = setUp.Version;
        setUp.Append(Decide(setUp.State, details, reason));
        if (setUp.Version > version)
        {
            work.Publish(
                new MeasurementStandardChanged
                {
                    Origin = setUp.Origin(),
                    MeasurementStandard = setUp.State!.ToMessage(null),
                }
            );
        }
    }

    public static Loaded<MeasurementStandardState> NewMeasurementStandard(this UnitOfWork work) =>
        work.Start<MeasurementStandardState>(UnitOfWork.NewId("mst"));

    public static Task<IReadOnlyList<StandardState>> MembersAsync(
        this IQuerySession session,
        MeasurementStandardDetails details
    )
    {
        string[] ids = [.. details.StandardIds, .. details.AuxiliaryIds];
        return session.KnownStandards().Where(standard => standard.Id.IsOneOf(ids)).ToListAsync();
    }
}

internal sealed class MeasurementStandardValidator : AbstractValidator<MeasurementStandardDetails>
{
    public MeasurementStandardValidator()
    {
        RuleFor(details => details.Name).Required().AtMost(200);
        RuleFor(details => details.Range).AtMost(200);
        RuleFor(details => details.Uncertainty).AtMost(200);
        RuleFor(details => details.Location).AtMost(200);
        RuleFor(details => details.Procedures).Required().Must(HasNoRepeats).Because(Texts.Get("fault.repeats"));
        RuleFor(details => details.StandardIds).Required().Must(HasNoRepeats).Because(Texts.Get("fault.repeats"));
        RuleFor(details => details.AuxiliaryIds).Must(HasNoRepeats).Because(Texts.Get("fault.repeats"));
        RuleFor(details => details.Status)
            .Must(status => status is not (Status.Suspended or Status.Expired))
            .Because(Texts.Get("fault.set_up_status"));
        RuleFor(details => details.Certificates).Required();
        RuleForEach(details => details.Certificates)
            .ChildRules(rules =>
            {
                rules.RuleFor(certificate => certificate.Number).Required().AtMost(100);
                rules.RuleFor(certificate => certificate.Date).Day();
                rules
                    .RuleFor(certificate => certificate.ValidUntil)
                    .Required()
                    .NotBefore(certificate => certificate.Date);
                rules.RuleFor(certificate => certificate.Issuer).AtMost(200);
            });
    }

    private static bool HasNoRepeats(IList<string> names) => names.Distinct().Count() == names.Count;
}

internal sealed class RegisterMeasurementStandardValidator : AbstractValidator<RegisterMeasurementStandardRequest>
{
    public RegisterMeasurementStandardValidator() =>
        RuleFor(request => request.Details).Required().SetValidator(new MeasurementStandardValidator());
}

internal sealed class ReviseMeasurementStandardValidator : AbstractValidator<ReviseMeasurementStandardRequest>
{
    public ReviseMeasurementStandardValidator() =>
        RuleFor(request => request.Details).Required().SetValidator(new MeasurementStandardValidator());
}
