using Calibration.Registry.Entries;

namespace Calibration.Registry.Standards;

/// <summary>Makes today the last day of a lab's loans of a standard.</summary>
internal static class EndLoan
{
    public static IEnumerable<object> Decide(string labId, StandardState standard, DateOnly today) =>
        standard.Loans.Where(loan => loan.LabId == labId).ToList() switch
        {
            [] => throw Refuse.NotFound("labId", "loan_unknown"),
            var loans when loans.TrueForAll(loan => loan.Until.Day() <= today) => [],
            _ => [new LoanEnded(labId, today)],
        };
}
