using Calibration.Contracts.Api;
using Calibration.Registry.Identity.People;

namespace Calibration.Registry.Identity.Members;

/// <summary>Begins the stream, and follows each change that the institute makes to the person's account.</summary>
[Event("member_account_noted")]
public sealed record MemberAccountNoted(string PersonId, string Login, string Name, string Email, bool Disabled)
{
    public static MemberAccountNoted Of(PersonState person) =>
        new(person.Id, person.Login, person.Name, person.Email, person.Disabled);
}

[Event("roles_set")]
public sealed record RolesSet(IReadOnlyList<Role> Roles, DateOnly? ValidUntil, string? Reason);

[Event("authorisation_granted")]
public sealed record AuthorisationGranted(string Procedure, DateOnly ValidUntil, string Basis);

/// <param name="Reason">Absent if it ended because the member left the lab.</param>
[Event("authorisation_withdrawn")]
public sealed record AuthorisationWithdrawn(string Procedure, string? Reason);

/// <summary>A person in a lab, in that lab's tenant.</summary>
public sealed record MemberState(string Id, string PersonId, string Login, string Name, string Email, bool Disabled)
    : IState<MemberState>
{
    public IReadOnlyList<Role> Roles { get; init; } = [];

    public DateOnly? ValidUntil { get; init; }

    public IReadOnlyList<Authorisation> Authorisations { get; init; } = [];

    public bool HasRoles => Roles.Count > 0;

    public bool Administers => !Disabled && Roles.Contains(Role.Administrator);

    public string SearchText => Search.Text(Login, Name, Email);

    public static string IdOf(string personId) => "member_" + personId;

    public static MemberState? After(MemberState? state, EventEnvelope envelope) =>
        (state, envelope.Data) switch
        {
            (null, MemberAccountNoted noted) => new(
                envelope.StreamId,
                noted.PersonId,
                noted.Login,
                noted.Name,
                noted.Email,
                noted.Disabled
            ),
            (null, _) => null,
            (_, MemberAccountNoted noted) => state with
            {
                Name = noted.Name,
                Email = noted.Email,
                Disabled = noted.Disabled,
            },
            (_, RolesSet set) => state with { Roles = set.Roles, ValidUntil = set.ValidUntil },
            (_, AuthorisationGranted granted) => state with
            {
                Authorisations =
                [
                    .. state
                        .Without(granted.Procedure)
                        .Append(new() { Procedure = granted.Procedure, ValidUntil = granted.ValidUntil.Iso() })
                        .OrderBy(authorisation => authorisation.Procedure, StringComparer.Ordinal),
                ],
            },
            (_, AuthorisationWithdrawn withdrawn) => state with
            {
                Authorisations = [.. state.Without(withdrawn.Procedure)],
            },
            _ => state,
        };

    /// <summary>Whether the last day of the roles is over, by the lab's clocks.</summary>
    public bool HasLapsed(Lab lab, DateTimeOffset now) => ValidUntil is { } last && last < lab.DateAt(now);

    public Member ToMessage() =>
        new()
        {
            PersonId = PersonId,
            Login = Login,
            Name = Name,
            Email = Email,
            Roles = { Roles },
            ValidUntil = ValidUntil.Iso(),
            Authorisations = { Authorisations },
            Disabled = Disabled,
        };

    private IEnumerable<Authorisation> Without(string procedure) =>
        Authorisations.Where(authorisation => authorisation.Procedure != procedure);
}
