using Calibration.Registry.Credentials;
using Calibration.Registry.Identity;
using Calibration.Registry.Keys;
using Calibration.Registry.Members;
using Calibration.Registry.Sessions;
using FluentValidation;
using Grpc.Core;
using Marten;

namespace Calibration.Registry.People;

internal sealed class CreatePersonValidator : AbstractValidator<CreatePersonRequest>
{
    public CreatePersonValidator()
    {
        RuleFor(request => request.Login).Login();
        RuleFor(request => request.Name).Required().PrintedName();
        RuleFor(request => request.Email).PersonEmail();
        RuleFor(request => request.OutsideId).AtMost(255);
        RuleFor(request => request.Password).NewPassword().When(request => request.OutsideId.Length == 0);
        RuleFor(request => request.Password).Empty().Because(Texts.Get("fault.password_or_outside")).When(request => request.OutsideId.Length > 0);
    }
}

internal sealed class ChangePersonValidator : AbstractValidator<ChangePersonRequest>
{
    public ChangePersonValidator()
    {
        RuleFor(request => request.Name).Required().PrintedName().When(request => request.HasName);
        RuleFor(request => request.Email).PersonEmail();
    }
}

internal sealed class SetPersonDisabledValidator : AbstractValidator<SetPersonDisabledRequest>
{
    public SetPersonDisabledValidator()
    {
        RuleFor(request => request.HasDisabled).Required().OverridePropertyName("disabled");
        RuleFor(request => request.Reason).Reason();
    }
}

internal sealed class SetInstituteAdministratorValidator : AbstractValidator<SetInstituteAdministratorRequest>
{
    public SetInstituteAdministratorValidator() => RuleFor(request => request.HasInstituteAdministrator).Required().OverridePropertyName("instituteAdministrator");
}

/// <summary>What an institute administrator does to people's accounts. Nobody is ever deleted: their signatures name them.</summary>
internal sealed class Accounts(Journal journal, Passwords passwords, OutsideProvider provider)
{
    public static async Task<Loaded<PersonState>> AddAsync(Change change, string id, CreatePersonRequest request, string? passwordHash)
    {
        var login = PersonState.LoginOf(request.Login);
        if (await change.Session.WithLoginAsync(login) is not null)
        {
            throw Refuse.Exists("login", "login_taken", login);
        }

        var person = change.Start<PersonState>(id);
        person.Append(new PersonAdded(login, request.Name.Trim(), request.Email, request.OutsideId, passwordHash is not null && !request.OwnPassword));
        Passwords.Store(change, id, passwordHash);
        return person;
    }

    public static async Task<Person> ChangeAsync(Change change, ChangePersonRequest request)
    {
        var person = await change.PersonAsync(request.PersonId);
        var before = new PersonChanged(person.State!.Name, person.State.Email);
        var after = new PersonChanged(request.HasName ? request.Name.Trim() : before.Name, request.HasEmail ? request.Email : before.Email);
        if (after != before)
        {
            person.Append(after);
            foreach (var member in await change.MembershipsAsync(person.Id))
            {
                change.Record(member, MemberAccountNoted.Of(person.State));
            }
        }

        return person.State.ToMessage();
    }

    public static async Task<Person> SetDisabledAsync(Change change, SetPersonDisabledRequest request)
    {
        var person = await change.PersonAsync(request.PersonId);
        if (person.State!.Disabled == request.Disabled)
        {
            return person.State.ToMessage();
        }

        if (request.Disabled)
        {
            await RequireSuccessorAsync(change, person.State);
        }

        // On enabling too: a sign-in that raced the disabling may have left a session.
        SignIns.EndAll(change, person.Id);
        person.Append(request.Disabled ? new PersonDisabled(request.Reason) : new PersonEnabled(request.Reason));
        foreach (var member in await change.MembershipsAsync(person.Id))
        {
            if (request.Disabled)
            {
                await RoleChanges.RequireSuccessorAsync(change, member);
                await KeyRevocation.RevokeAllAsync(change, member.Lab, person.Id, request.Reason);
            }

            change.Record(member, MemberAccountNoted.Of(person.State));
        }

        return person.State.ToMessage();
    }

    public static async Task<Person> SetAdministratorAsync(Change change, SetInstituteAdministratorRequest request)
    {
        var person = await change.PersonAsync(request.PersonId);
        if (person.State!.InstituteAdministrator != request.InstituteAdministrator)
        {
            await RequireSuccessorAsync(change, request.InstituteAdministrator ? person.State.Enabled("personId") : person.State);
            person.Append(new InstituteAdministratorSet(request.InstituteAdministrator));
        }

        return person.State.ToMessage();
    }

    public async Task<Person> CreateAsync(CreatePersonRequest request, ServerCallContext call)
    {
        var hash = request.OutsideId.Length == 0 ? await passwords.HashAsync(request.Password, request.Login, "password") : null;
        return await journal.AdministerInstituteAsync(call, request, async change =>
        {
            await RequireFreeOutsideIdAsync(change, request.OutsideId);
            return (await AddAsync(change, Change.NewId("per"), request, hash)).State!.ToMessage();
        });
    }

    public async Task RequireFreeOutsideIdAsync(Change change, string outsideId)
    {
        if (outsideId.Length > 0)
        {
            provider.Require("outsideId");
            if (await change.Session.WithOutsideIdAsync(outsideId) is { } holder)
            {
                throw Refuse.Exists("outsideId", "outside_id_taken", holder.Login);
            }
        }
    }

    private static async Task RequireSuccessorAsync(Change change, PersonState leaver)
    {
        var id = leaver.Id;
        if (leaver.InstituteAdministrator && !await change.Session.Query<PersonState>().AnyAsync(other => other.InstituteAdministrator && !other.Disabled && other.Id != id))
        {
            throw Refuse.Precondition("personId", "last_institute_administrator", leaver.Name);
        }
    }
}
