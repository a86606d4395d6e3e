using Calibration.Contracts.Api;
using Calibration.Registry.Entries;
using FluentValidation;

namespace Calibration.Registry.Standards;

/// <summary>Lets another lab use a standard.</summary>
internal static class LendStandard
{
    public static IEnumerable<object> Decide(Loan given, StandardState standard, DateOnly today)
    {
        if (given.LabId == standard.LabId)
        {
            throw Refuse.Invalid("loan.labId", "borrower_is_owner");
        }

        var loan = new Loan(given) { From = given.From.Or(today.Iso()) };
        if (loan.Until.Day() < loan.From.Day())
        {
            throw Refuse.Invalid("loan.until", "loan_over");
        }

        return standard.Loans.Contains(loan) ? [] : [new StandardLent(loan)];
    }
}

internal sealed class LendStandardValidator : AbstractValidator<LendStandardRequest>
{
    public LendStandardValidator() =>
        RuleFor(request => request.Loan)
            .Required()
            .ChildRules(rules =>
            {
                rules.RuleFor(loan => loan.LabId).Required();
                rules.RuleFor(loan => loan.From).Day();
                rules.RuleFor(loan => loan.Until).NotBefore(loan => loan.From);
            });
}
