using Calibration.Registry.Identity.Credentials;
using Calibration.Registry.Identity.Members;
using Calibration.Registry.Identity.Sessions;
using FluentValidation;

namespace Calibration.Registry.Identity.People;

internal sealed class ResetPasswordValidator : AbstractValidator<ResetPasswordRequest>
{
    public ResetPasswordValidator() => RuleFor(request => request.Password).NewPassword();
}

/// <summary>An administrator gives a person a temporary password.</summary>
internal static class ResetPassword
{
    public static async Task<Person> RunAsync(
        UnitOfWork work,
        Passwords passwords,
        string personId,
        string passwordHash
    )
    {
        var person = await work.PersonAsync(personId);
        passwords.ForgetGuesses(work, person.State!.WithPassword());
        await ReplaceCredentialAsync(work, person, passwordHash, new PasswordReset());
        return person.State.ToMessage();
    }

    /// <summary>Whoever replaces a credential could sign in with it, so each of the person's labs has that in its history.</summary>
    public static async Task ReplaceCredentialAsync(
        UnitOfWork work,
        Loaded<PersonState> person,
        string? passwordHash,
        object change
    )
    {
        Passwords.Store(work, person.Id, passwordHash);
        SignIns.EndAll(work, person.Id);
        person.Append(change);
        foreach (var member in await work.MembershipsAsync(person.Id))
        {
            member.Append(change);
        }
    }
}
