using FluentValidation;
using Status = Calibration.Contracts.V1.Standard.Types.Status;

namespace Calibration.Registry.Standards;

/// <summary>Takes a standard out of service, retires it, or brings it back.</summary>
internal static class SetStandardStatus
{
    public static IEnumerable<object> Decide(SetStandardStatusRequest request, StandardState standard) =>
        standard.Status == request.Status ? [] : [new StandardStatusSet(request.Status, request.Reason)];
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
