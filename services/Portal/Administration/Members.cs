using Calibration.Contracts.Api;
using Calibration.Contracts.V1;

namespace Calibration.Portal.Administration;

/// <summary>What an administrator should know of a member.</summary>
public static class Members
{
    /// <summary>The procedures for which it makes sense to authorise someone: those in force now or later.</summary>
    public static IEnumerable<LabProcedure> Authorisable(this IEnumerable<LabProcedure> procedures) =>
        procedures.Where(procedure =>
            procedure.Status is LabProcedure.Types.Status.InForce or LabProcedure.Types.Status.Scheduled
        );

    /// <summary>True for a verifier, checker or approver who has no authorisation that holds.</summary>
    public static bool CannotSign(this Member member, DateOnly today) =>
        member.Roles.Any(role => role is Role.Verifier or Role.Checker or Role.Approver)
        && !member.Authorisations.Any(authorisation => CivilDates.Parse(authorisation.ValidUntil) >= today);
}
