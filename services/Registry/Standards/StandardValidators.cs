using Calibration.Registry.Entries;
using FluentValidation;
using Status = Calibration.Contracts.V1.Standard.Types.Status;

namespace Calibration.Registry.Standards;

internal sealed class StandardValidator : AbstractValidator<StandardDetails>
{
    public StandardValidator()
    {
        RuleFor(standard => standard.Device).Required().When(standard => standard.InstrumentId.Length == 0);
        RuleFor(standard => standard.Device).IsNameplate().When(standard => !standard.Auxiliary);
        RuleFor(standard => standard.Device).IsNameplate(anyUnit: true).When(standard => standard.Auxiliary);
        RuleFor(standard => standard.WeightSetId).Empty().Because(Texts.Get("fault.set_by_server"));
        RuleFor(standard => standard.AssetNumber).AtMost(100);
        RuleFor(standard => standard.Location).AtMost(200);
        RuleFor(standard => standard.CheckIntervalMonths).Months().When(standard => standard.HasCheckIntervalMonths);
        RuleFor(standard => standard.CheckLimitPercent).Positive().When(standard => standard.HasCheckLimitPercent);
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

internal sealed class RegisterStandardValidator : AbstractValidator<RegisterStandardRequest>
{
    public RegisterStandardValidator()
    {
        RuleFor(request => request.Details).Required().SetValidator(new StandardValidator());
        RuleFor(request => request.Certificate).SetValidator(new CertificateValidator());
    }
}

internal sealed class ReviseStandardValidator : AbstractValidator<ReviseStandardRequest>
{
    public ReviseStandardValidator() =>
        RuleFor(request => request.Details).Required().SetValidator(new StandardValidator());
}

internal sealed class SetStandardStatusValidator : AbstractValidator<SetStandardStatusRequest>
{
    public SetStandardStatusValidator()
    {
        RuleFor(request => request.Status)
            .Must(status => status is Status.InService or Status.OutOfService or Status.Retired)
            .Because(Texts.Get("fault.standard_status"));
        RuleFor(request => request.Reason).Reason();
    }
}

internal sealed class RecordCertificateValidator : AbstractValidator<RecordCertificateRequest>
{
    public RecordCertificateValidator() =>
        RuleFor(request => request.Certificate).Required().SetValidator(new CertificateValidator());
}

internal sealed class WithdrawCertificateValidator : AbstractValidator<WithdrawCertificateRequest>
{
    public WithdrawCertificateValidator() => RuleFor(request => request.Reason).Reason();
}

internal sealed class RecordIntermediateCheckValidator : AbstractValidator<RecordIntermediateCheckRequest>
{
    public RecordIntermediateCheckValidator() =>
        RuleFor(request => request.Check)
            .Required()
            .ChildRules(rules =>
            {
                rules.RuleFor(check => check.Date).Day();
                rules
                    .RuleFor(check => check.Value)
                    .Must((check, value) => check.HasValue && Math.Abs(value) <= 1e12)
                    .Because(Texts.Get("fault.check_number"));
                rules.RuleFor(check => check.Value).Positive().When(check => !check.HasReference);
                rules
                    .RuleFor(check => check.Reference)
                    .InclusiveBetween(-1e12, 1e12)
                    .Because(Texts.Get("fault.check_number"));
                rules
                    .RuleFor(check => check.Limit)
                    .Positive()
                    .Must((check, _) => !check.HasLimitPercent)
                    .Because(Texts.Get("fault.two_limits"))
                    .When(check => check.HasLimit);
                rules.RuleFor(check => check.LimitPercent).Positive().When(check => check.HasLimitPercent);
                rules.RuleFor(check => check.Passed).Empty().Because(Texts.Get("fault.set_by_server"));
            });
}

internal sealed class SuspendStandardValidator : AbstractValidator<SuspendStandardRequest>
{
    public SuspendStandardValidator()
    {
        RuleFor(request => request.Reason).Reason();
        RuleFor(request => request.DoubtfulSince).Day();
        RuleFor(request => request.NewValues).SetValidator(new StandardValuesValidator());
    }
}

internal sealed class ReinstateStandardValidator : AbstractValidator<ReinstateStandardRequest>
{
    public ReinstateStandardValidator() => RuleFor(request => request.Reason).Reason();
}

internal sealed class LendStandardValidator : AbstractValidator<LendStandardRequest>
{
    public LendStandardValidator() =>
        RuleFor(request => request.Loan)
            .Required()
            .ChildRules(rules =>
            {
                rules.RuleFor(loan => loan.LabId).Required();
                rules.RuleFor(loan => loan.From).Day();
                rules.RuleFor(loan => loan.Until).NotBefore(loan => loan.From);
            });
}
