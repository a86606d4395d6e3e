using Calibration.Contracts.Api;
using Calibration.Registry.Identity.Keys;
using Calibration.Registry.Identity.People;
using FluentValidation;

namespace Calibration.Registry.Identity.Members;

internal sealed class SetRolesValidator : AbstractValidator<SetRolesRequest>
{
    public SetRolesValidator()
    {
        RuleForEach(request => request.Roles).LabRole();
        RuleFor(request => request.ValidUntil).Date();
        RuleFor(request => request.ValidUntil)
            .Empty()
            .Because(Texts.Get("fault.administrator_end"))
            .When(request => request.Roles.Contains(Role.Administrator));
    }
}

/// <summary>Gives a person their roles in a lab. With none they leave it, and lose their authorisations and keys.</summary>
internal static class SetRoles
{
    public static IReadOnlyList<object> Decide(
        SetRolesRequest request,
        PersonState person,
        MemberState? member,
        Administrators administrators,
        DateOnly today
    )
    {
        if (!request.Roles.Contains(Role.Administrator))
        {
            administrators.RequireSuccessorOf(person);
        }

        if (request.Roles.Count > 0)
        {
            var lastDay = IdentityRules.LastDay(request.ValidUntil, today, "validUntil");
            return Give(new([.. request.Roles.Distinct().Order()], lastDay, null), person.Enabled("personId"), member);
        }

        var leaver = member.Found("personId", "no_such_member");
        var withdrawals = leaver.Authorisations.Select(held => new AuthorisationWithdrawn(held.Procedure, null));
        return leaver.HasRoles ? [new RolesSet([], null, null), .. withdrawals] : [];
    }

    public static IReadOnlyList<object> Give(RolesSet roles, PersonState person, MemberState? member)
    {
        if (member is null)
        {
            return [MemberAccountNoted.Of(person), roles];
        }

        return member.Roles.SequenceEqual(roles.Roles) && member.ValidUntil == roles.ValidUntil ? [] : [roles];
    }

    public static async Task<Member> RunAsync(UnitOfWork work, Lab lab, SetRolesRequest request)
    {
        var person = (await work.PersonAsync(request.PersonId)).State!;
        var member = await work.LoadAsync<MemberState>(MemberState.IdOf(person.Id));
        var administrators = await Administrators.OfLabAsync(work, lab.Id);
        var events = Decide(request, person, member.State, administrators, lab.DateAt(work.Now));
        if (request.Roles.Count == 0)
        {
            await RevokeKey.AllOfAsync(work, lab.Id, person.Id, reason: null);
        }

        return work.Record(member, events);
    }
}
