using Calibration.Registry.Entries;
using FluentValidation;

namespace Calibration.Registry.Standards;

/// <summary>Enters an outside certificate or notice, or corrects the one with its number.</summary>
internal static class RecordCertificate
{
    public static IEnumerable<object> Decide(
        StandardCertificate certificate,
        string reason,
        StandardState standard,
        Moment moment
    )
    {
        Register.RefuseFuture(certificate.Date, "certificate.date", moment.Today);
        Certifying.Objection(standard, certificate.Number, "certificate.number").ThrowIfAny();
        if (certificate is { Failed: false, ValidUntil: "" } && !standard.Details.Device.Primary)
        {
            throw Refuse.Invalid("certificate.validUntil", "validity_needed");
        }

        if (
            standard.Certificate(certificate.Number)?.Certificate.Says(certificate) == false
            && string.IsNullOrWhiteSpace(reason)
        )
        {
            throw Refuse.Invalid("reason", "certificate_entered", certificate.Number);
        }

        return Certifying.RecordOutside(standard, certificate, reason, moment);
    }
}

internal sealed class RecordCertificateValidator : AbstractValidator<RecordCertificateRequest>
{
    public RecordCertificateValidator() =>
        RuleFor(request => request.Certificate).Required().SetValidator(new CertificateValidator());
}

internal sealed class CertificateValidator : AbstractValidator<StandardCertificate>
{
    public CertificateValidator()
    {
        RuleFor(certificate => certificate.Number).Required().AtMost(100);
        RuleFor(certificate => certificate.Date).Day();
        RuleFor(certificate => certificate.ValidUntil).NotBefore(certificate => certificate.Date);
        RuleFor(certificate => certificate.Values)
            .SetValidator(new StandardValuesValidator())
            .Must((certificate, values) => certificate.Failed || values is not { HasErrorPercent: true })
            .Because(Texts.Get("fault.error_on_certificate"));
        RuleFor(certificate => certificate.DocumentId).Empty().Because(Texts.Get("fault.set_by_server"));
        RuleFor(certificate => certificate.Withdrawn).Empty().Because(Texts.Get("fault.set_by_server"));
        RuleForEach(certificate => certificate.Chain)
            .ChildRules(chain =>
                chain
                    .RuleFor(link => link.Device)
                    .Required()
                    .ChildRules(outside =>
                    {
                        outside.RuleFor(device => device.Name).Required();
                        outside.RuleFor(device => device.ValidUntil).Day();
                    })
            );
    }
}

internal sealed class StandardValuesValidator : AbstractValidator<StandardValues>
{
    public StandardValuesValidator()
    {
        RuleFor(values => values.Piston).SetValidator(new PistonValidator());
        RuleFor(values => values.Mpe).SetValidator(new MpeValidator());
        RuleFor(values => values.CertifiedPoints).AreCertifiedPoints();
        RuleFor(values => values.ErrorPercent).InclusiveBetween(-50, 50).Because(Texts.Get("fault.error_percent"));
    }
}
