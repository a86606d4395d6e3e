using Calibration.Registry.Identity.Keys;
using Calibration.Registry.Identity.Members;
using Calibration.Registry.Identity.Sessions;
using FluentValidation;

namespace Calibration.Registry.Identity.People;

internal sealed class SetPersonDisabledValidator : AbstractValidator<SetPersonDisabledRequest>
{
    public SetPersonDisabledValidator()
    {
        RuleFor(request => request.HasDisabled).Required().OverridePropertyName("disabled");
        RuleFor(request => request.Reason).Reason();
    }
}

/// <summary>Shuts a person out of every lab, which also revokes their keys, or lets them in again.</summary>
internal static class SetPersonDisabled
{
    /// <summary>Null if nothing changes.</summary>
    /// <param name="administrators">Those of the institute, and of each of the person's labs.</param>
    public static object? Decide(
        SetPersonDisabledRequest request,
        PersonState person,
        List<Administrators> administrators
    )
    {
        if (person.Disabled == request.Disabled)
        {
            return null;
        }

        administrators.ForEach(group => group.RequireSuccessorOf(person));
        return request.Disabled ? new PersonDisabled(request.Reason) : new PersonEnabled(request.Reason);
    }

    public static async Task<Person> RunAsync(UnitOfWork work, SetPersonDisabledRequest request)
    {
        var person = await work.PersonAsync(request.PersonId);
        var memberships = await work.MembershipsAsync(person.Id);
        List<Administrators> administrators = [await Administrators.OfInstituteAsync(work)];
        foreach (var member in memberships)
        {
            administrators.Add(await Administrators.OfLabAsync(work, member.Lab));
        }

        if (Decide(request, person.State!, administrators) is { } change)
        {
            person.Append(change);

            // On enabling too: a sign-in that raced the disabling may have left a session.
            SignIns.EndAll(work, person.Id);
            foreach (var member in memberships)
            {
                await RevokeKey.AllOfAsync(work, member.Lab, person.Id, request.Reason);
                work.Record(member, MemberAccountNoted.Of(person.State!));
            }
        }

        return person.State!.ToMessage();
    }
}
