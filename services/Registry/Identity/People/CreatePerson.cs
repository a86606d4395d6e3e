using Calibration.Registry.Identity.Credentials;
using FluentValidation;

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

/// <summary>Adds a person to the institute. Nobody is ever deleted: their signatures name them.</summary>
internal static class CreatePerson
{
    /// <param name="outsideHolder">Whoever is tied to that outside account already.</param>
    public static PersonAdded Decide(CreatePersonRequest request, bool loginIsTaken, PersonState? outsideHolder)
    {
        LinkOutsideAccount.RequireFree(outsideHolder);
        var login = PersonState.LoginOf(request.Login);
        if (loginIsTaken)
        {
            throw Refuse.Exists("login", "login_taken", login);
        }

        var mustChangePassword = request.OutsideId.Length == 0 && !request.OwnPassword;
        return new(login, request.Name.Trim(), request.Email, request.OutsideId, mustChangePassword);
    }

    public static async Task<Person> RunAsync(UnitOfWork work, CreatePersonRequest request, string? passwordHash)
    {
        var loginHolder = await work.Session.WithLoginAsync(PersonState.LoginOf(request.Login));
        var outsideHolder = await work.Session.WithOutsideIdAsync(request.OutsideId);
        var person = work.Start<PersonState>(UnitOfWork.NewId("per"));
        person.Append(Decide(request, loginHolder is not null, outsideHolder));
        Passwords.Store(work, person.Id, passwordHash);
        return person.State!.ToMessage();
    }
}
