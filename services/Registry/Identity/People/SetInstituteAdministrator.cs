using FluentValidation;

namespace Calibration.Registry.Identity.People;

internal sealed class SetInstituteAdministratorValidator : AbstractValidator<SetInstituteAdministratorRequest>
{
    public SetInstituteAdministratorValidator() =>
        RuleFor(request => request.HasInstituteAdministrator).Required().OverridePropertyName("instituteAdministrator");
}

internal static class SetInstituteAdministrator
{
    public static IReadOnlyList<object> Decide(bool administers, PersonState person, Administrators present)
    {
        if (person.InstituteAdministrator == administers)
        {
            return [];
        }

        present.RequireSuccessorOf(administers ? person.Enabled("personId") : person);
        return [new InstituteAdministratorSet(administers)];
    }

    public static async Task<Person> RunAsync(UnitOfWork work, SetInstituteAdministratorRequest request)
    {
        var person = await work.PersonAsync(request.PersonId);
        person.Append(
            Decide(request.InstituteAdministrator, person.State!, await Administrators.OfInstituteAsync(work))
        );
        return person.State!.ToMessage();
    }
}
