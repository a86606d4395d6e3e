using Calibration.Contracts.Api;
using Calibration.Metrology;
using Calibration.Registry.Entries;
using FluentValidation;

namespace Calibration.Registry.Standards;

/// <summary>Judges an intermediate check (期间核查). The limit is inclusive, in decimal arithmetic.</summary>
internal static class RecordIntermediateCheck
{
    public static IEnumerable<object> Decide(IntermediateCheck given, StandardState standard, Moment moment)
    {
        Register.RefuseFuture(given.Date, "check.date", moment.Today);
        var day = given.Date.Day() ?? moment.Today;
        var check = Complete(new(given) { Date = day.Iso() }, standard, day);
        var reference = Rounding.ToDecimal(check.Reference);
        var limit = check.HasLimit
            ? Rounding.ToDecimal(check.Limit)
            : Math.Abs(reference) * Rounding.ToDecimal(check.LimitPercent) / 100;
        check.Passed = Math.Abs(Rounding.ToDecimal(check.Value) - reference) <= limit;
        if (check.Passed)
        {
            return [new IntermediateCheckRecorded(check)];
        }

        var suspension = new Suspension
        {
            Cause = Suspension.Types.Cause.CheckFailed,
            Reason = check.Method,
            Date = check.Date,
            DoubtfulSince = standard.LastGoodDay(day.AddDays(-1)).Iso(),
        };
        var areaFound = given.HasReference ? null : new StandardValues { Piston = new() { A0Cm2 = check.Value } };
        return [new IntermediateCheckRecorded(check), new RecallOrder(suspension, areaFound, moment.Now)];
    }

    // The reference is by default the certificate's area, and the limit the standard's own.
    private static IntermediateCheck Complete(IntermediateCheck check, StandardState standard, DateOnly day)
    {
        if (!check.HasReference)
        {
            if (
                standard.InForce(day)?.Values?.Piston is not { HasA0Cm2: true } piston
                || check.Unit is not ("" or "cm²" or "cm2")
            )
            {
                throw Refuse.Invalid("check.reference", "check_reference_needed");
            }

            (check.Reference, check.Unit) = (piston.A0Cm2, "cm²");
        }

        if (check is { HasLimit: false, HasLimitPercent: false } && standard.Details.HasCheckLimitPercent)
        {
            check.LimitPercent = standard.Details.CheckLimitPercent;
        }

        if (!check.HasLimit && (!check.HasLimitPercent || check.Reference == 0))
        {
            throw Refuse.Invalid("check.limit", "check_limit_needed");
        }

        return check;
    }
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
