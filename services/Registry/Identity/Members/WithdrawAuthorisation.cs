using FluentValidation;

namespace Calibration.Registry.Identity.Members;

internal sealed class WithdrawAuthorisationValidator : AbstractValidator<WithdrawAuthorisationRequest>
{
    public WithdrawAuthorisationValidator()
    {
        RuleFor(request => request.Procedure).Required();
        RuleFor(request => request.Reason).Reason();
    }
}

internal static class WithdrawAuthorisation
{
    public static AuthorisationWithdrawn Decide(WithdrawAuthorisationRequest request, MemberState member)
    {
        if (member.Authorisations.All(held => held.Procedure != request.Procedure))
        {
            throw Refuse.NotFound("procedure", "no_such_authorisation", member.Name, request.Procedure);
        }

        return new(request.Procedure, request.Reason);
    }

    public static async Task<Member> RunAsync(UnitOfWork work, WithdrawAuthorisationRequest request)
    {
        var member = await work.MemberAsync(request.PersonId);
        return work.Record(member, Decide(request, member.State!));
    }
}
