using Calibration.Registry.Entries;
using FluentValidation;

namespace Calibration.Registry.Standards;

/// <summary>Withdraws an outside certificate.</summary>
internal static class WithdrawCertificate
{
    public static IEnumerable<object> Decide(
        WithdrawCertificateRequest request,
        StandardState standard,
        Moment moment
    ) =>
        standard.Certificate(request.Number) switch
        {
            null => throw Register.NotFound("number", request.Number),
            { Source: not null } => throw Refuse.Precondition("number", "certificate_issued_here", request.Number),
            _ => Certifying.Withdraw(standard, request.Number, request.Reason, moment),
        };
}

internal sealed class WithdrawCertificateValidator : AbstractValidator<WithdrawCertificateRequest>
{
    public WithdrawCertificateValidator() => RuleFor(request => request.Reason).Reason();
}
