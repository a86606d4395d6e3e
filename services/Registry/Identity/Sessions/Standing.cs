using Calibration.Registry.Identity.Keys;
using Calibration.Registry.Identity.Members;
using Calibration.Registry.Identity.People;

namespace Calibration.Registry.Identity.Sessions;

/// <summary>What a token is worth now.</summary>
internal sealed record Standing(Caller Caller, PersonState Person, DateTimeOffset Expiry)
{
    public static Standing OfSession(
        PersonState person,
        Lab? lab,
        MemberState? member,
        string sessionId,
        DateTimeOffset expiry
    )
    {
        // Whoever chose a temporary password knows it, so it opens nothing but the change of itself.
        var caller = CallerOf(person, lab, member, person.MustChangePassword ? [] : member?.Roles ?? []);
        caller.SessionId = sessionId;
        if (person is { InstituteAdministrator: true, MustChangePassword: false })
        {
            caller.Roles.Insert(0, Role.InstituteAdministrator);
        }

        return new(caller, person, expiry);
    }

    public static Standing OfKey(PersonState person, Lab? lab, MemberState? member, KeyState key)
    {
        var caller = CallerOf(person, lab, member, [.. key.Issue.Roles.Intersect(member?.Roles ?? [])]);
        caller.KeyId = key.Id;
        return new(caller, person, key.Issue.Expiry);
    }

    private static Caller CallerOf(PersonState person, Lab? lab, MemberState? member, IReadOnlyList<Role> roles) =>
        new()
        {
            PersonId = person.Id,
            Name = person.Name,
            Lab = member is { HasRoles: true } ? lab : null,
            Roles = { roles },
            Authorisations = { roles.Count > 0 ? member!.Authorisations : [] },
        };
}
