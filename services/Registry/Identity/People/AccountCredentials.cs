using Calibration.Registry.Identity;
using Calibration.Registry.Identity.Credentials;
using Calibration.Registry.Identity.Members;
using Calibration.Registry.Identity.Sessions;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.Identity.People;

internal sealed class ChangePasswordValidator : AbstractValidator<ChangePasswordRequest>
{
    public ChangePasswordValidator()
    {
        RuleFor(request => request.Password).Required();
        RuleFor(request => request.NewPassword)
            .NewPassword()
            .NotEqual(request => request.Password)
            .Because(Texts.Get("fault.password_same"));
    }
}

internal sealed class ResetPasswordValidator : AbstractValidator<ResetPasswordRequest>
{
    public ResetPasswordValidator() => RuleFor(request => request.Password).NewPassword();
}

internal sealed class LinkOutsideAccountValidator : AbstractValidator<LinkOutsideAccountRequest>
{
    public LinkOutsideAccountValidator() => RuleFor(request => request.OutsideId).AtMost(255);
}

/// <summary>Changes in what a person proves themselves with: a password or an outside account, never both.</summary>
internal sealed class AccountCredentials(Journal journal, Passwords passwords, Accounts accounts)
{
    public async Task<Person> ChangePasswordAsync(ChangePasswordRequest request, ServerCallContext call)
    {
        var caller = call.InPerson();

        // Without its secrets, one person's request looks like another's: the same id must not pass for a repeat.
        var own = new ChangePasswordRequest { RequestId = $"{caller.PersonId}/{request.RequestId}" };
        return await journal.WriteAsync(Journal.Institute, caller.Actor(), own, async work =>
        {
            // If the password is reset meanwhile, this stream has moved on, and the old one is checked again.
            var person = await work.PersonAsync(caller.PersonId);
            if (!await passwords.ConfirmAsync(Local(person.State!), request.Password))
            {
                throw Refuse.Of(StatusCode.PermissionDenied, "password", "credential_wrong");
            }

            Passwords.Store(
                work,
                person.Id,
                await passwords.HashAsync(request.NewPassword, person.State!.Login, "newPassword")
            );
            person.Append(new PasswordChanged());
            SignIns.EndAll(work, person.Id, except: caller.SessionId);
            return person.State.ToMessage();
        });
    }

    public async Task<Person> ResetPasswordAsync(ResetPasswordRequest request, ServerCallContext call)
    {
        var hash = await passwords.HashAsync(
            request.Password,
            (await journal.PersonAsync(request.PersonId)).Login,
            "password"
        );
        return await journal.AdministerInstituteAsync(call, request, async work =>
        {
            var person = await work.PersonAsync(request.PersonId);
            passwords.ForgetGuesses(work, Local(person.State!));
            return await ReplaceAsync(work, person, hash, () => new PasswordReset());
        });
    }

    public async Task<Person> LinkAsync(UnitOfWork work, LinkOutsideAccountRequest request)
    {
        var person = await work.PersonAsync(request.PersonId);
        if (person.State!.OutsideId == request.OutsideId)
        {
            return person.State.ToMessage();
        }

        // A slip in one's own id would leave nobody to mend it.
        if (person.Id == work.Actor.Id)
        {
            throw Refuse.Precondition("personId", "own_outside_account");
        }

        await accounts.RequireFreeOutsideIdAsync(work, request.OutsideId);
        return await ReplaceAsync(work, person, passwordHash: null, () => new OutsideAccountLinked(request.OutsideId));
    }

    private static PersonState Local(PersonState person) =>
        person.OutsideId.Length == 0 ? person : throw Refuse.Precondition("", "signs_in_outside", person.Name);

    private static async Task<Person> ReplaceAsync(
        UnitOfWork work,
        Loaded<PersonState> person,
        string? passwordHash,
        Func<object> envelope
    )
    {
        Passwords.Store(work, person.Id, passwordHash);
        SignIns.EndAll(work, person.Id);
        person.Append(envelope());
        foreach (var member in await work.MembershipsAsync(person.Id))
        {
            member.Append(envelope());
        }

        return person.State!.ToMessage();
    }
}
