namespace Calibration.Registry.Identity.People;

[Event("person_added")]
public sealed record PersonAdded(string Login, string Name, string Email, string OutsideId, bool MustChangePassword);

[Event("person_changed")]
public sealed record PersonChanged(string Name, string Email);

[Event("person_disabled")]
public sealed record PersonDisabled(string Reason);

[Event("person_enabled")]
public sealed record PersonEnabled(string Reason);

[Event("institute_administrator_set")]
public sealed record InstituteAdministratorSet(bool InstituteAdministrator);

[Event("password_changed")]
public sealed record PasswordChanged;

/// <summary>It is also appended to the person's stream in each of their labs, since whoever reset it could sign in as them.</summary>
[Event("password_reset")]
public sealed record PasswordReset;

/// <summary>It is also appended to the person's stream in each of their labs. An empty id unties them.</summary>
[Event("outside_account_linked")]
public sealed record OutsideAccountLinked(string OutsideId);

/// <summary>A person, in the institute's tenant.</summary>
public sealed record PersonState(
    string Id,
    string Login,
    string Name,
    string Email,
    string OutsideId,
    bool MustChangePassword,
    bool InstituteAdministrator = false,
    bool Disabled = false
) : IState<PersonState>
{
    public string SearchText => Search.Text(Login, Name, Email);

    /// <summary>
    /// A login as it is compared: whatever its case, and with the full-width letters of a Chinese keyboard as plain
    /// ones.
    /// </summary>
    public static string LoginOf(string typed) => Search.Text(typed);

    public static PersonState? After(PersonState? state, EventEnvelope envelope) =>
        (state, envelope.Data) switch
        {
            (_, PersonAdded added) => new(
                envelope.StreamId,
                added.Login,
                added.Name,
                added.Email,
                added.OutsideId,
                added.MustChangePassword
            ),
            (null, _) => null,
            (_, PersonChanged changed) => state with { Name = changed.Name, Email = changed.Email },
            (_, PersonDisabled) => state with { Disabled = true },
            (_, PersonEnabled) => state with { Disabled = false },
            (_, InstituteAdministratorSet set) => state with { InstituteAdministrator = set.InstituteAdministrator },
            (_, PasswordChanged) => state with { MustChangePassword = false },
            (_, PasswordReset) => state with { MustChangePassword = true },
            (_, OutsideAccountLinked linked) => state with { OutsideId = linked.OutsideId, MustChangePassword = false },
            _ => state,
        };

    /// <exception cref="RefusalException">They are disabled.</exception>
    public PersonState Enabled(string field)
    {
        if (Disabled)
        {
            throw Refuse.Precondition(field, "person_disabled", Name);
        }

        return this;
    }

    /// <exception cref="RefusalException">They sign in through the outside provider.</exception>
    public PersonState WithPassword()
    {
        if (OutsideId.Length > 0)
        {
            throw Refuse.Precondition("", "signs_in_outside", Name);
        }

        return this;
    }

    public Person ToMessage() =>
        new()
        {
            Id = Id,
            Login = Login,
            Name = Name,
            Email = Email,
            InstituteAdministrator = InstituteAdministrator,
            Disabled = Disabled,
            MustChangePassword = MustChangePassword,
            OutsideId = OutsideId,
        };
}
