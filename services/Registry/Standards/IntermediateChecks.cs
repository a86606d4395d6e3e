using Calibration.Contracts.Api;
using Calibration.Metrology;
using Calibration.Registry.Entries;

namespace Calibration.Registry.Standards;

/// <summary>Judges an intermediate check (期间核查).</summary>
internal static class IntermediateChecks
{
    /// <summary>The check with its day, reference, limit and outcome. The limit is inclusive, in decimal arithmetic.</summary>
    public static IntermediateCheck Judge(IntermediateCheck given, StandardState standard, DateOnly today)
    {
        Register.RefuseFuture(given.Date, "check.date", today);
        var check = new IntermediateCheck(given) { Date = given.Date.Or(today.Iso()) };
        if (!check.HasReference)
        {
            var piston = standard.InForce(check.Date.Day()!.Value)?.Values?.Piston;
            check.Reference =
                piston is { HasA0Cm2: true } && check.Unit is "" or "cm²" or "cm2"
                    ? piston.A0Cm2
                    : throw Refuse.Invalid("check.reference", "check_reference_needed");
            check.Unit = "cm²";
        }

        if (check is { HasLimit: false, HasLimitPercent: false })
        {
            check.LimitPercent = standard.Details.HasCheckLimitPercent
                ? standard.Details.CheckLimitPercent
                : throw Refuse.Invalid("check.limit", "check_limit_needed");
        }

        var reference = Rounding.ToDecimal(check.Reference);
        var limit =
            check.HasLimit ? Rounding.ToDecimal(check.Limit)
            : reference != 0 ? Math.Abs(reference) * Rounding.ToDecimal(check.LimitPercent) / 100
            : throw Refuse.Invalid("check.limit", "check_limit_needed");
        check.Passed = Math.Abs(Rounding.ToDecimal(check.Value) - reference) <= limit;
        return check;
    }

    public static Suspension SuspensionBy(IntermediateCheck failed, StandardState standard) =>
        new()
        {
            Cause = Suspension.Types.Cause.CheckFailed,
            Reason = failed.Method,
            Date = failed.Date,
            DoubtfulSince = standard.LastGoodDay(failed.Date.Day()!.Value.AddDays(-1)).Iso(),
        };
}
