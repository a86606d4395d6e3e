using Calibration.Contracts.V1;
using Calibration.Registry.Identity.Keys;
using Calibration.Registry.Identity.Labs;
using Calibration.Registry.Identity.Members;
using Calibration.Registry.Identity.People;
using Calibration.Registry.Identity.Sessions;
using Calibration.ServiceDefaults.Api;

namespace Calibration.Services.Tests.Access;

/// <summary>The decisions on people, labs, members and keys, with no database.</summary>
public sealed class IdentityDecisionTests
{
    private static readonly Lab Lab = new()
    {
        Id = "lab_1",
        Name = "压力室",
        TimeZone = "Asia/Shanghai",
    };
    private static readonly DateOnly Today = new(2026, 3, 12);
    private static readonly DateTimeOffset Noon = new(2026, 3, 12, 4, 0, 0, TimeSpan.Zero);
    private static readonly PersonState Person = new("per_1", "verifier", "检定员", "", "", MustChangePassword: false);
    private static readonly Administrators Others = new(Lab.Name, ["per_2"]);
    private static readonly Administrators OnlyThem = new(Lab.Name, [Person.Id]);

    private static readonly MemberState Member = new("member_per_1", Person.Id, Person.Login, Person.Name, "", false)
    {
        Roles = [Role.Verifier],
        Authorisations = [new() { Procedure = "P", ValidUntil = "2027-01-01" }],
    };

    private static readonly KeyState Key = new(
        "key_1",
        new("台架", Person.Id, Person.Name, [Role.Verifier, Role.Checker], Noon.AddDays(1)),
        new(),
        Noon
    );

    [Fact]
    public void A_new_person_needs_a_free_login_and_outside_account_and_changes_a_password_that_another_chose()
    {
        var request = new CreatePersonRequest { Login = "ＣＨＥＣＫＥＲ", Name = " 核验员 " };

        Assert.Equal(new("checker", "核验员", "", "", true), CreatePerson.Decide(request, false, null));
        Assert.False(CreatePerson.Decide(new(request) { OwnPassword = true }, false, null).MustChangePassword);
        Assert.Equal("LOGIN_TAKEN", Reason(() => CreatePerson.Decide(request, true, null)));
        Assert.Equal("OUTSIDE_ID_TAKEN", Reason(() => CreatePerson.Decide(request, false, Person)));
    }

    [Fact]
    public void What_changes_nothing_gives_no_event()
    {
        Assert.Null(ChangePerson.Decide(new() { Name = " 检定员 " }, Person));
        Assert.Null(SetPersonDisabled.Decide(new() { Disabled = false }, Person, [OnlyThem]));
        Assert.Null(LinkOutsideAccount.Decide("", Person, new() { Id = Person.Id }, null));
        Assert.Null(RenameInstitute.Decide(new() { Name = "研究院" }, new("研究院", "")));
        Assert.Empty(SetInstituteAdministrator.Decide(false, Person, Others));
        Assert.Empty(ChangeLab.Decide(new() { Name = Lab.Name }, Lab, [Lab]));
        Assert.Empty(
            SetRoles.Decide(new() { Roles = { Role.Verifier, Role.Verifier } }, Person, Member, Others, Today)
        );
        Assert.Empty(
            GrantAuthorisations.Decide(new() { Authorisations = { Member.Authorisations } }, Member, ["P"], Today)
        );
        Assert.Empty(RevokeKey.Decide(new(), Key with { Revoked = Noon }, new() { PersonId = Person.Id }));
    }

    [Fact]
    public void The_last_administrator_of_any_lab_or_of_the_institute_stays()
    {
        var disable = new SetPersonDisabledRequest { Disabled = true, Reason = "调动" };

        Assert.Equal(
            new PersonDisabled("调动"),
            SetPersonDisabled.Decide(disable, Person, [Others, new("二室", [Person.Id, "per_2"])])
        );
        Assert.Equal("LAST_ADMINISTRATOR", Reason(() => SetPersonDisabled.Decide(disable, Person, [Others, OnlyThem])));
        Assert.Equal("LAST_ADMINISTRATOR", Reason(() => SetRoles.Decide(new(), Person, Member, OnlyThem, Today)));
        Assert.Equal(
            "LAST_INSTITUTE_ADMINISTRATOR",
            Reason(() =>
                SetInstituteAdministrator.Decide(
                    false,
                    Person with
                    {
                        InstituteAdministrator = true,
                    },
                    new(null, [Person.Id])
                )
            )
        );
    }

    [Fact]
    public void A_password_that_was_reset_while_the_old_one_was_checked_is_not_changed()
    {
        Assert.Equal(new(), ChangePassword.Decide("hash", "hash"));
        Assert.Equal("CREDENTIAL_WRONG", Reason(() => ChangePassword.Decide("hash", "another")));
    }

    [Fact]
    public void Nobody_changes_their_own_outside_account()
    {
        Assert.Equal(new("x"), LinkOutsideAccount.Decide("x", Person, new() { Id = "per_2" }, null));
        Assert.Equal(
            "OWN_OUTSIDE_ACCOUNT",
            Reason(() => LinkOutsideAccount.Decide("x", Person, new() { Id = Person.Id }, null))
        );
    }

    [Fact]
    public void An_institute_is_set_up_once_and_its_labs_have_names_of_their_own()
    {
        var institute = new InstituteState("研究院", "Institute");
        var made = CreateLab.Decide(new() { Name = "二室" }, "lab_2", institute, [Lab]).Lab;

        Assert.Equal(("Asia/Shanghai", "研究院"), (made.TimeZone, made.Institute));
        Assert.Equal(
            "LAB_NAME_TAKEN",
            Reason(() => CreateLab.Decide(new() { Name = " 压力室" }, "lab_2", institute, [Lab]))
        );
        Assert.Equal("LAB_NAME_TAKEN", Reason(() => ChangeLab.Decide(new() { Name = Lab.Name }, made, [Lab, made])));
        Assert.Equal("ALREADY_SET_UP", Reason(() => SetUp.Decide(new(), institute)));
    }

    [Fact]
    public void Leaving_a_lab_ends_its_authorisations()
    {
        var events = SetRoles.Decide(new(), Person, Member, Others, Today);

        Assert.Empty(Assert.IsType<RolesSet>(events[0]).Roles);
        Assert.Equal([new AuthorisationWithdrawn("P", null)], events.Skip(1));
        Assert.Equal("NO_SUCH_MEMBER", Reason(() => SetRoles.Decide(new(), Person, null, Others, Today)));
    }

    [Fact]
    public void An_appointment_keeps_only_the_roles_that_had_no_end()
    {
        Assert.Equal([Role.Administrator, Role.Verifier], RolesAfter(Member));
        Assert.Equal([Role.Administrator], RolesAfter(Member with { ValidUntil = Today }));

        static IReadOnlyList<Role> RolesAfter(MemberState member) =>
            ((RolesSet)AppointLabAdministrator.Decide(Person, member, "任命").Single()).Roles;
    }

    [Fact]
    public void An_authorisation_is_for_a_procedure_of_the_lab_and_may_end_today_but_not_yesterday()
    {
        Assert.Equal([new AuthorisationGranted("Q", Today, "")], Grant("Q", "2026-03-12"));
        Assert.Equal("LAST_DAY_PASSED", Reason(() => Grant("Q", "2026-03-11")));
        Assert.Equal("INVALID_REQUEST", Reason(() => Grant("R", "2026-03-12")));
        Assert.Equal(
            "NO_SUCH_AUTHORISATION",
            Reason(() => WithdrawAuthorisation.Decide(new() { Procedure = "Q" }, Member))
        );

        static IReadOnlyList<object> Grant(string procedure, string until) =>
            GrantAuthorisations.Decide(
                new()
                {
                    Authorisations =
                    {
                        new Authorisation { Procedure = procedure, ValidUntil = until },
                    },
                },
                Member,
                ["P", "Q"],
                Today
            );
    }

    [Fact]
    public void A_key_has_only_its_members_roles_and_ends_at_the_labs_midnight_within_two_years()
    {
        Assert.Equal(
            new DateTimeOffset(2028, 3, 12, 16, 0, 0, TimeSpan.Zero),
            Issue(Role.Verifier, "2028-03-12").Expiry
        );
        Assert.Equal("KEY_TOO_LONG", Reason(() => Issue(Role.Verifier, "2028-03-13")));
        Assert.Equal("ROLE_NOT_HELD", Reason(() => Issue(Role.Approver, "")));
        Assert.Equal("NO_SUCH_KEY", Reason(() => RevokeKey.Decide(new(), Key, new() { PersonId = "per_2" })));

        static KeyIssued Issue(Role role, string until) =>
            CreateKey.Decide(new() { Roles = { role }, ValidUntil = until }, Member, Lab, Noon);
    }

    [Fact]
    public void A_token_is_worth_what_is_stored_now()
    {
        var stored = new StoredAccess(Person, Lab, Member, Key, Noon.AddHours(1));
        var (session, key) = (new Caller { SessionId = "ses_1" }, new Caller { KeyId = Key.Id });

        Assert.Equal([Role.Verifier], Standing.Of(key, stored, Noon).Caller.Roles);
        Assert.Empty(
            Standing.Of(session, stored with { Person = Person with { MustChangePassword = true } }, Noon).Caller.Roles
        );
        Assert.Equal("SESSION_ENDED", Reason(() => Standing.Of(session, stored, Noon.AddHours(1))));
        Assert.Equal("KEY_REVOKED", Reason(() => Standing.Of(key, stored, Key.Issue.Expiry)));
        Assert.Equal(
            "ACCOUNT_DISABLED",
            Reason(() => Standing.Of(key, stored with { Person = Person with { Disabled = true } }, Noon))
        );
        Assert.Equal(
            "ACCESS_LAPSED",
            Reason(() =>
                Standing.Of(key, stored with { Member = Member with { ValidUntil = Today.AddDays(-1) } }, Noon)
            )
        );
    }

    private static string Reason(Func<object?> decide) => Assert.Throws<RefusalException>(decide).Reason;
}
