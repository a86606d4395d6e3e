using Calibration.Contracts.V1;

namespace Calibration.Portal.Verifications;

internal static class UsualProcedures
{
    /// <summary>The instrument's own procedure, or else that of its last result if the lab still has it; empty if neither.</summary>
    public static string Of(Instrument instrument, IReadOnlyList<LabProcedure> offered) =>
        instrument.Details.Procedure.Length > 0
            ? instrument.Details.Procedure
            : instrument
                .Results.Where(result => offered.Any(procedure => procedure.Id == result.Procedure))
                .MaxBy(result => result.Date, StringComparer.Ordinal)
                ?.Procedure
                ?? "";
}
