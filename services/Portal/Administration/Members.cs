using Calibration.Contracts.Api;
using Calibration.Contracts.V1;

namespace Calibration.Portal.Administration;

/// <summary>What an administrator should know of a member.</summary>
public static class Members
{
    /// <summary>True for a verifier, checker or approver who has no authorisation that holds.</summary>
    public static bool CannotSign(this Member member, DateOnly today) =>
        member.Roles.Any(role => role is Role.Verifier or Role.Checker or Role.Approver)
        && !member.Authorisations.Any(authorisation => CivilDates.Parse(authorisation.ValidUntil) >= today);
}
