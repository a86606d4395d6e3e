using Calibration.Registry.Identity.Labs;
using Calibration.Registry.Identity.Members;
using Marten;

namespace Calibration.Registry.Identity.People;

/// <summary>Those who administer a lab or the institute, and are not disabled. One must always be left.</summary>
/// <param name="LabName">Null for the institute.</param>
internal sealed record Administrators(string? LabName, IReadOnlyList<string> PersonIds)
{
    public static async Task<Administrators> OfInstituteAsync(UnitOfWork work)
    {
        var people = work
            .Session.Query<PersonState>()
            .Where(person => person.InstituteAdministrator && !person.Disabled);
        return new(null, await people.Select(person => person.Id).ToListAsync());
    }

    public static async Task<Administrators> OfLabAsync(UnitOfWork work, string labId)
    {
        var members = work.Session.ForTenant(labId).Query<MemberState>().Where(member => member.Administers);
        return new(
            (await work.LabAsync(labId)).State!.Lab.Name,
            await members.Select(member => member.PersonId).ToListAsync()
        );
    }

    /// <exception cref="RefusalException">The person is the only one.</exception>
    public void RequireSuccessorOf(PersonState leaver)
    {
        if (PersonIds.SequenceEqual([leaver.Id]))
        {
            var cause = LabName is null ? "last_institute_administrator" : "last_administrator";
            throw Refuse.Precondition("personId", cause, leaver.Name, LabName);
        }
    }
}
