using FluentValidation;

namespace Calibration.Registry.Standards;

/// <summary>Ends a suspension.</summary>
internal static class ReinstateStandard
{
    public static IEnumerable<object> Decide(
        ReinstateStandardRequest request,
        StandardState standard,
        DateOnly today
    ) => standard.OpenSuspension() is null ? [] : [new StandardReinstated(today, request.Reason, request.Unfounded)];
}

internal sealed class ReinstateStandardValidator : AbstractValidator<ReinstateStandardRequest>
{
    public ReinstateStandardValidator() => RuleFor(request => request.Reason).Reason();
}
