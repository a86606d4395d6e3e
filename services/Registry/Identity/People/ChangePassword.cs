using Calibration.Registry.Identity.Credentials;
using Calibration.Registry.Identity.Sessions;
using FluentValidation;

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

/// <summary>A person changes their own password, which ends their other sessions.</summary>
internal static class ChangePassword
{
    /// <param name="confirmed">The hash against which the old password was found right.</param>
    /// <param name="stored">The hash that is stored now, which is another if the password was reset meanwhile.</param>
    public static PasswordChanged Decide(string confirmed, string? stored)
    {
        if (confirmed != stored)
        {
            throw Passwords.Wrong("password");
        }

        return new();
    }

    public static Task<Person> RunAsync(
        Journal journal,
        Passwords passwords,
        Caller caller,
        ChangePasswordRequest request
    )
    {
        // Without its secrets, one person's request looks like another's: the same id must not pass for a repeat.
        var own = new ChangePasswordRequest { RequestId = $"{caller.PersonId}/{request.RequestId}" };
        return journal.WriteAsync(Journal.Institute, caller.Actor(), own, HashAsync, async (work, hashes) =>
        {
            var person = await work.PersonAsync(caller.PersonId);
            person.Append(Decide(hashes.Old, await Passwords.StoredAsync(work, person.Id)));
            Passwords.Store(work, person.Id, hashes.New);
            SignIns.EndAll(work, person.Id, except: caller.SessionId);
            return person.State!.ToMessage();
        });

        async Task<(string Old, string New)> HashAsync()
        {
            var person = (await journal.PersonAsync(caller.PersonId)).WithPassword();
            var old = await passwords.ConfirmAsync(person, request.Password, "password");
            return (old, await passwords.HashAsync(request.NewPassword, person.Login, "newPassword"));
        }
    }
}
