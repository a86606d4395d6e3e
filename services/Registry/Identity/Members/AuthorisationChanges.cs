using Calibration.Contracts.Api;
using Calibration.Contracts.Client;
using Calibration.Registry.LabProcedures;
using FluentValidation;

namespace Calibration.Registry.Identity.Members;

internal sealed class GrantAuthorisationsValidator : AbstractValidator<GrantAuthorisationsRequest>
{
    public GrantAuthorisationsValidator()
    {
        RuleFor(request => request.Authorisations)
            .Must(all => all.DistinctBy(authorisation => authorisation.Procedure).Count() == all.Count)
            .Because(Texts.Get("fault.procedure_twice"));
        RuleForEach(request => request.Authorisations)
            .ChildRules(each => each.RuleFor(authorisation => authorisation.ValidUntil).Required().Date());
        RuleFor(request => request.Basis).AtMost(RequestLimits.ReasonLength);
    }
}

internal sealed class WithdrawAuthorisationValidator : AbstractValidator<WithdrawAuthorisationRequest>
{
    public WithdrawAuthorisationValidator()
    {
        RuleFor(request => request.Procedure).Required();
        RuleFor(request => request.Reason).Reason();
    }
}

/// <summary>Who may sign for which procedures, and until when.</summary>
internal static class AuthorisationChanges
{
    public static async Task<Member> GrantAsync(UnitOfWork work, Lab lab, GrantAuthorisationsRequest request)
    {
        var known = (await work.Session.DefinedProceduresAsync(lab.Id)).ApprovedIds();
        var cause = Texts.Get("fault.authorised_procedure", string.Join(", ", known));
        List<FieldError> unknown =
        [
            .. request
                .Authorisations.Index()
                .Where(each => !known.Contains(each.Item.Procedure))
                .Select(each => new FieldError($"authorisations[{each.Index}].procedure", cause)),
        ];
        if (unknown.Count > 0)
        {
            throw Refusal.Of(Grpc.Core.StatusCode.InvalidArgument, "INVALID_REQUEST", unknown);
        }

        var member = await work.MemberAsync(request.PersonId);
        return work.Record(
            member,
            [
                .. request
                    .Authorisations.Index()
                    .Where(each => !member.State!.Authorisations.Contains(each.Item))
                    .Select(each => new AuthorisationGranted(
                        each.Item.Procedure,
                        RoleChanges.LastDay(
                            each.Item.ValidUntil,
                            lab.DateAt(work.Now),
                            $"authorisations[{each.Index}].validUntil"
                        ),
                        request.Basis
                    )),
            ]
        );
    }

    public static async Task<Member> WithdrawAsync(UnitOfWork work, WithdrawAuthorisationRequest request)
    {
        var member = await work.MemberAsync(request.PersonId);
        return member.State!.Authorisations.Any(authorisation => authorisation.Procedure == request.Procedure)
            ? work.Record(member, new AuthorisationWithdrawn(request.Procedure, request.Reason))
            : throw Refuse.NotFound("procedure", "no_such_authorisation", member.State.Name, request.Procedure);
    }
}
