using Calibration.Registry.Identity.Members;
using FluentValidation;

namespace Calibration.Registry.Identity.People;

internal sealed class ChangePersonValidator : AbstractValidator<ChangePersonRequest>
{
    public ChangePersonValidator()
    {
        RuleFor(request => request.Name).Required().PrintedName().When(request => request.HasName);
        RuleFor(request => request.Email).PersonEmail();
    }
}

/// <summary>Changes a person's name or address, in the institute and in each of their labs.</summary>
internal static class ChangePerson
{
    /// <summary>Null if nothing changes.</summary>
    public static PersonChanged? Decide(ChangePersonRequest request, PersonState person)
    {
        var name = request.HasName ? request.Name.Trim() : person.Name;
        var email = request.HasEmail ? request.Email : person.Email;
        return (name, email) == (person.Name, person.Email) ? null : new(name, email);
    }

    public static async Task<Person> RunAsync(UnitOfWork work, ChangePersonRequest request)
    {
        var person = await work.PersonAsync(request.PersonId);
        if (Decide(request, person.State!) is { } changed)
        {
            person.Append(changed);
            foreach (var member in await work.MembershipsAsync(person.Id))
            {
                work.Record(member, MemberAccountNoted.Of(person.State!));
            }
        }

        return person.State!.ToMessage();
    }
}
