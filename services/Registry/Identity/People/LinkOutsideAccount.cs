using FluentValidation;

namespace Calibration.Registry.Identity.People;

internal sealed class LinkOutsideAccountValidator : AbstractValidator<LinkOutsideAccountRequest>
{
    public LinkOutsideAccountValidator() => RuleFor(request => request.OutsideId).AtMost(255);
}

/// <summary>Ties a person to an outside account, or unties them. Nobody has both that and a password.</summary>
internal static class LinkOutsideAccount
{
    /// <summary>Null if nothing changes.</summary>
    /// <param name="holder">Whoever is tied to that outside account already.</param>
    public static OutsideAccountLinked? Decide(string outsideId, PersonState person, Actor actor, PersonState? holder)
    {
        if (person.OutsideId == outsideId)
        {
            return null;
        }

        // A slip in one's own id would leave nobody to mend it.
        if (person.Id == actor.Id)
        {
            throw Refuse.Precondition("personId", "own_outside_account");
        }

        RequireFree(holder);
        return new(outsideId);
    }

    public static void RequireFree(PersonState? holder)
    {
        if (holder is not null)
        {
            throw Refuse.Exists("outsideId", "outside_id_taken", holder.Login);
        }
    }

    public static async Task<Person> RunAsync(UnitOfWork work, LinkOutsideAccountRequest request)
    {
        var person = await work.PersonAsync(request.PersonId);
        var holder = await work.Session.WithOutsideIdAsync(request.OutsideId);
        if (Decide(request.OutsideId, person.State!, work.Actor, holder) is { } linked)
        {
            await ResetPassword.ReplaceCredentialAsync(work, person, passwordHash: null, linked);
        }

        return person.State!.ToMessage();
    }
}
