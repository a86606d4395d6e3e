using Calibration.Contracts.Api;
using Calibration.Registry.Entries;
using FluentValidation;

namespace Calibration.Registry.Standards;

/// <summary>Suspends a standard, and puts in doubt its work since it was last known to be good.</summary>
internal static class SuspendStandard
{
    public static IEnumerable<object> Decide(SuspendStandardRequest request, StandardState standard, Moment moment)
    {
        Register.RefuseFuture(request.DoubtfulSince, "doubtfulSince", moment.Today);

        // The first suspension stands, unless this one says more: its date decides which documents are in doubt.
        if (standard.OpenSuspension() is not null && request is { DoubtfulSince: "", NewValues: null })
        {
            return [];
        }

        var suspension = new Suspension
        {
            Cause = Suspension.Types.Cause.Suspended,
            Reason = request.Reason,
            Date = moment.Today.Iso(),
            DoubtfulSince = request.DoubtfulSince.Or(standard.LastGoodDay(moment.Today).Iso()),
        };
        return [new RecallOrder(suspension, request.NewValues, moment.Now)];
    }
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
