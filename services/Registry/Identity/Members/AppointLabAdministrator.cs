using Calibration.Registry.Identity.Labs;
using Calibration.Registry.Identity.People;
using FluentValidation;

namespace Calibration.Registry.Identity.Members;

internal sealed class AppointLabAdministratorValidator : AbstractValidator<AppointLabAdministratorRequest>
{
    public AppointLabAdministratorValidator() => RuleFor(request => request.Reason).Reason();
}

/// <summary>The institute makes someone an administrator of a lab.</summary>
internal static class AppointLabAdministrator
{
    /// <summary>An administrator's roles have no end, so those that had one are not carried over.</summary>
    public static IReadOnlyList<object> Decide(PersonState person, MemberState? member, string? reason)
    {
        var kept = member is { ValidUntil: null } ? member.Roles : [];
        return SetRoles.Give(new([.. kept.Union([Role.Administrator]).Order()], null, reason), person, member);
    }

    public static async Task<Person> RunAsync(UnitOfWork work, AppointLabAdministratorRequest request)
    {
        var lab = await work.LabAsync(request.LabId);
        var person = (await work.PersonAsync(request.PersonId)).State!.Enabled("personId");
        await AppointAsync(work, lab.Id, person, request.Reason);
        return person.ToMessage();
    }

    public static async Task AppointAsync(UnitOfWork work, string labId, PersonState person, string? reason)
    {
        var member = await work.LoadAsync<MemberState>(MemberState.IdOf(person.Id), labId);
        work.Record(member, Decide(person, member.State, reason));
    }
}
