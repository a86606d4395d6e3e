using Calibration.Contracts.V1;

namespace Calibration.Portal.LabProcedures;

/// <summary>The addresses of a procedure's pages. An id may hold a slash, so it travels in the query.</summary>
public static class ProcedureLinks
{
    /// <summary>The roles that may save a draft.</summary>
    public static readonly Role[] Authors = [Role.Administrator, Role.Verifier, Role.Checker, Role.Approver];

    public static string Link(this LabProcedure procedure) =>
        $"/procedures/view?id={Uri.EscapeDataString(procedure.Id)}&owner={procedure.OwnerLabId}";

    public static string EditLink(this LabProcedure procedure) =>
        $"/procedures/edit?id={Uri.EscapeDataString(procedure.Id)}";

    public static string EditLink(this ProcedureTemplate template) =>
        $"/procedures/edit?template={Uri.EscapeDataString(template.Id)}";
}
