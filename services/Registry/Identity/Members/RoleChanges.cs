using Calibration.Contracts.Api;
using Calibration.Registry.Identity;
using Calibration.Registry.Identity.Keys;
using Calibration.Registry.Identity.Labs;
using Calibration.Registry.Identity.People;
using FluentValidation;
using Marten;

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

internal sealed class AppointLabAdministratorValidator : AbstractValidator<AppointLabAdministratorRequest>
{
    public AppointLabAdministratorValidator() => RuleFor(request => request.Reason).Reason();
}

/// <summary>Who has which roles in a lab.</summary>
internal static class RoleChanges
{
    public static async Task<Member> SetAsync(UnitOfWork work, Lab lab, SetRolesRequest request)
    {
        var person = (await work.PersonAsync(request.PersonId)).State!;
        var member = await work.LoadAsync<MemberState>(MemberState.IdOf(person.Id));
        if (!request.Roles.Contains(Role.Administrator))
        {
            await RequireSuccessorAsync(work, member);
        }

        if (request.Roles.Count > 0)
        {
            var last =
                request.ValidUntil.Length > 0
                    ? LastDay(request.ValidUntil, lab.DateAt(work.Now), "validUntil")
                    : (DateOnly?)null;
            return Give(
                work,
                member,
                person.Enabled("personId"),
                new([.. request.Roles.Distinct().Order()], last, null)
            );
        }

        var leaver = member.State ?? throw Refuse.NotFound("personId", "no_such_member");
        await KeyRevocation.RevokeAllAsync(work, lab.Id, person.Id, reason: null);
        return work.Record(
            member,
            leaver.HasRoles
                ?
                [
                    new RolesSet([], null, null),
                    .. leaver.Authorisations.Select(authorisation => new AuthorisationWithdrawn(
                        authorisation.Procedure,
                        null
                    )),
                ]
                : []
        );
    }

    public static async Task<Person> AppointAsync(UnitOfWork work, AppointLabAdministratorRequest request)
    {
        var lab = (await work.LoadAsync<LabState>(request.LabId)).State?.Lab
            ?? throw Refuse.NotFound("labId", "no_such_lab");
        var person = (await work.PersonAsync(request.PersonId)).State!.Enabled("personId");
        await MakeAdministratorAsync(work, lab, person, request.Reason);
        return person.ToMessage();
    }

    /// <summary>An administrator's roles have no end, so those that had one are not carried over.</summary>
    public static async Task MakeAdministratorAsync(UnitOfWork work, Lab lab, PersonState person, string? reason)
    {
        var member = await work.LoadAsync<MemberState>(MemberState.IdOf(person.Id), lab.Id);
        var kept = member.State is { ValidUntil: null } lasting ? lasting.Roles : [];
        Give(work, member, person, new([.. kept.Union([Role.Administrator]).Order()], null, reason));
    }

    /// <summary>Refuses if the lab would have no administrator without this member.</summary>
    public static async Task RequireSuccessorAsync(UnitOfWork work, Loaded<MemberState> member)
    {
        var id = member.Id;
        if (
            member.State is { Administers: true } leaver
            && !await work
                .Session.ForTenant(member.Lab)
                .Query<MemberState>()
                .AnyAsync(other => other.Administers && other.Id != id)
        )
        {
            throw Refuse.Precondition(
                "personId",
                "last_administrator",
                leaver.Name,
                (await work.LoadAsync<LabState>(member.Lab, Journal.Institute)).State!.Lab.Name
            );
        }
    }

    /// <summary>A validated date, which must not have passed.</summary>
    public static DateOnly LastDay(string date, DateOnly today, string field) =>
        CivilDates.Parse(date) is { } last && last >= today
            ? last
            : throw Refuse.Invalid(field, "last_day_passed", today);

    private static Member Give(UnitOfWork work, Loaded<MemberState> member, PersonState person, RolesSet roles) =>
        work.Record(
            member,
            member.State switch
            {
                null => [MemberAccountNoted.Of(person), roles],
                var same when same.Roles.SequenceEqual(roles.Roles) && same.ValidUntil == roles.ValidUntil => [],
                _ => [roles],
            }
        );
}
