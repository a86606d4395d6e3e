using Calibration.Registry.Identity;
using Calibration.Registry.Identity.Credentials;
using Calibration.Registry.Identity.Keys;
using Calibration.Registry.Identity.Members;
using Calibration.Registry.Identity.Sessions;
using FluentValidation;
using Grpc.Core;
using Marten;

namespace Calibration.Registry.Identity.People;

internal sealed class CreatePersonValidator : AbstractValidator<CreatePersonRequest>
{
    public CreatePersonValidator()
    {
        RuleFor(request => request.Login).Login();
        RuleFor(request => request.Name).Required().PrintedName();
        RuleFor(request => request.Email).PersonEmail();
        RuleFor(request => request.OutsideId).AtMost(255);
        RuleFor(request => request.Password).NewPassword().When(request => request.OutsideId.Length == 0);
        RuleFor(request => request.Password)
            .Empty()
            .Because(Texts.Get("fault.password_or_outside"))
            .When(request => request.OutsideId.Length > 0);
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
    public SetInstituteAdministratorValidator() =>
        RuleFor(request => request.HasInstituteAdministrator).Required().OverridePropertyName("instituteAdministrator");
}

/// <summary>What an institute administrator does to people's accounts. Nobody is ever deleted: their signatures name them.</summary>
internal sealed class Accounts(Journal journal, Passwords passwords, OutsideProvider provider)
{
    public static async Task<Loaded<PersonState>> AddAsync(
        UnitOfWork work,
        string id,
        CreatePersonRequest request,
        string? passwordHash
    )
    {
        var login = PersonState.LoginOf(request.Login);
        if (await work.Session.WithLoginAsync(login) is not null)
        {
            throw Refuse.Exists("login", "login_taken", login);
        }

        var person = work.Start<PersonState>(id);
        person.Append(
            new PersonAdded(
                login,
                request.Name.Trim(),
                request.Email,
                request.OutsideId,
                passwordHash is not null && !request.OwnPassword
            )
        );
        Passwords.Store(work, id, passwordHash);
        return person;
    }

    public static async Task<Person> ChangeAsync(UnitOfWork work, ChangePersonRequest request)
    {
        var person = await work.PersonAsync(request.PersonId);
        var before = new PersonChanged(person.State!.Name, person.State.Email);
        var after = new PersonChanged(
            request.HasName ? request.Name.Trim() : before.Name,
            request.HasEmail ? request.Email : before.Email
        );
        if (after != before)
        {
            person.Append(after);
            foreach (var member in await work.MembershipsAsync(person.Id))
            {
                work.Record(member, MemberAccountNoted.Of(person.State));
            }
        }

        return person.State.ToMessage();
    }

    public static async Task<Person> SetDisabledAsync(UnitOfWork work, SetPersonDisabledRequest request)
    {
        var person = await work.PersonAsync(request.PersonId);
        if (person.State!.Disabled == request.Disabled)
        {
            return person.State.ToMessage();
        }

        if (request.Disabled)
        {
            await RequireSuccessorAsync(work, person.State);
        }

        // On enabling too: a sign-in that raced the disabling may have left a session.
        SignIns.EndAll(work, person.Id);
        person.Append(request.Disabled ? new PersonDisabled(request.Reason) : new PersonEnabled(request.Reason));
        foreach (var member in await work.MembershipsAsync(person.Id))
        {
            if (request.Disabled)
            {
                await RoleChanges.RequireSuccessorAsync(work, member);
                await KeyRevocation.RevokeAllAsync(work, member.Lab, person.Id, request.Reason);
            }

            work.Record(member, MemberAccountNoted.Of(person.State));
        }

        return person.State.ToMessage();
    }

    public static async Task<Person> SetAdministratorAsync(UnitOfWork work, SetInstituteAdministratorRequest request)
    {
        var person = await work.PersonAsync(request.PersonId);
        if (person.State!.InstituteAdministrator != request.InstituteAdministrator)
        {
            await RequireSuccessorAsync(
                work,
                request.InstituteAdministrator ? person.State.Enabled("personId") : person.State
            );
            person.Append(new InstituteAdministratorSet(request.InstituteAdministrator));
        }

        return person.State.ToMessage();
    }

    public async Task<Person> CreateAsync(CreatePersonRequest request, ServerCallContext call)
    {
        var hash =
            request.OutsideId.Length == 0
                ? await passwords.HashAsync(request.Password, request.Login, "password")
                : null;
        return await journal.AdministerInstituteAsync(call, request, async work =>
        {
            await RequireFreeOutsideIdAsync(work, request.OutsideId);
            return (await AddAsync(work, UnitOfWork.NewId("per"), request, hash)).State!.ToMessage();
        });
    }

    public async Task RequireFreeOutsideIdAsync(UnitOfWork work, string outsideId)
    {
        if (outsideId.Length > 0)
        {
            provider.Require("outsideId");
            if (await work.Session.WithOutsideIdAsync(outsideId) is { } holder)
            {
                throw Refuse.Exists("outsideId", "outside_id_taken", holder.Login);
            }
        }
    }

    private static async Task RequireSuccessorAsync(UnitOfWork work, PersonState leaver)
    {
        var id = leaver.Id;
        if (
            leaver.InstituteAdministrator
            && !await work
                .Session.Query<PersonState>()
                .AnyAsync(other => other.InstituteAdministrator && !other.Disabled && other.Id != id)
        )
        {
            throw Refuse.Precondition("personId", "last_institute_administrator", leaver.Name);
        }
    }
}
