using Calibration.Registry.Identity.Keys;
using Calibration.Registry.Identity.Members;
using Calibration.Registry.Identity.People;

namespace Calibration.Registry.Identity.Sessions;

/// <summary>What the database holds now of the things that a token names.</summary>
internal sealed record StoredAccess(
    PersonState? Person,
    Lab? Lab,
    MemberState? Member,
    KeyState? Key,
    DateTimeOffset? SessionExpiry
);

/// <summary>What a token is worth now.</summary>
internal sealed record Standing(Caller Caller, PersonState Person, DateTimeOffset Expiry)
{
    /// <exception cref="RefusalException">UNAUTHENTICATED, with the cause.</exception>
    public static Standing Of(Caller claimed, StoredAccess stored, DateTimeOffset now)
    {
        var (person, lab, member, key, sessionExpiry) = stored;
        if (person is null or { Disabled: true })
        {
            throw Refuse.Unauthenticated("account_disabled");
        }

        if (lab is not null && member is not null && member.HasLapsed(lab, now))
        {
            throw Refuse.Unauthenticated("access_lapsed", lab.Name, member.ValidUntil);
        }

        var isKey = claimed.KeyId.Length > 0;
        if (isKey && key is { Revoked: null } && now < key.Issue.Expiry)
        {
            return OfKey(person, lab, member, key);
        }

        if (!isKey && now < sessionExpiry)
        {
            return OfSession(person, lab, member, claimed.SessionId, sessionExpiry.Value);
        }

        throw Refuse.Unauthenticated(isKey ? "key_revoked" : "session_ended");
    }

    private static Standing OfSession(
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

    private static Standing OfKey(PersonState person, Lab? lab, MemberState? member, KeyState key)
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
