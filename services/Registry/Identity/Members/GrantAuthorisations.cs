using Calibration.Contracts.Api;
using Calibration.Contracts.Client;
using Calibration.Registry.LabProcedures;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.Identity.Members;

internal sealed class GrantAuthorisationsValidator : AbstractValidator<GrantAuthorisationsRequest>
{
    public GrantAuthorisationsValidator()
    {
        RuleFor(request => request.Authorisations)
            .Must(all => all.DistinctBy(authorisation => authorisation.Procedure).Count() == all.Count)
            .Because(Texts.Get("fault.procedure_twice"));
        RuleFor(request => request.Basis).AtMost(RequestLimits.ReasonLength);
    }
}

/// <summary>Lets a member sign for procedures until a day.</summary>
internal static class GrantAuthorisations
{
    /// <param name="procedures">The ids of those that the lab has.</param>
    public static IReadOnlyList<object> Decide(
        GrantAuthorisationsRequest request,
        MemberState member,
        IReadOnlyList<string> procedures,
        DateOnly today
    )
    {
        var asked = request.Authorisations.Select((item, index) => (Item: item, Path: $"authorisations[{index}]."));
        var unknown = Texts.Get("fault.authorised_procedure", string.Join(", ", procedures));
        List<FieldError> faults =
        [
            .. from each in asked
            where !procedures.Contains(each.Item.Procedure)
            select new FieldError(each.Path + "procedure", unknown),
            .. from each in asked
            where CivilDates.Parse(each.Item.ValidUntil) is null
            select new FieldError(each.Path + "validUntil", Texts.Get("fault.authorised_until")),
        ];
        if (faults.Count > 0)
        {
            throw RefusalException.Of(StatusCode.InvalidArgument, "INVALID_REQUEST", faults);
        }

        return
        [
            .. from each in asked
            where !member.Authorisations.Contains(each.Item)
            let lastDay = IdentityRules.LastDay(each.Item.ValidUntil, today, each.Path + "validUntil")
            select new AuthorisationGranted(each.Item.Procedure, lastDay!.Value, request.Basis),
        ];
    }

    public static async Task<Member> RunAsync(UnitOfWork work, Lab lab, GrantAuthorisationsRequest request)
    {
        var member = await work.MemberAsync(request.PersonId);
        var procedures = (await work.Session.DefinedProceduresAsync(lab.Id)).ApprovedIds();
        return work.Record(member, Decide(request, member.State!, procedures, lab.DateAt(work.Now)));
    }
}
