using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using static Calibration.Services.Tests.Access.Administering;

namespace Calibration.Services.Tests.Access;

public sealed class MemberTests(Systems systems)
{
    private const string Procedure = "JJG 59-2022";

    [Fact]
    public async Task A_change_of_roles_reaches_a_token_that_was_issued_before_it()
    {
        var lab = await NewLabAsync();
        var identity = lab.Auditor.Client.Identity;
        await identity.GetMemberHistoryAsync(new() { PersonId = lab.Reader.Person.Id });

        await lab.SetRolesAsync(lab.Auditor, Role.Reader);

        await Refused.WithAsync(
            "ROLE_NEEDED",
            identity.GetMemberHistoryAsync(new() { PersonId = lab.Reader.Person.Id })
        );
    }

    [Fact]
    public async Task Who_leaves_a_lab_and_comes_back_has_neither_authorisations_nor_keys()
    {
        var lab = await NewLabAsync();
        var key = await lab.Verifier.NewKeyAsync(Role.Verifier);

        await lab.SetRolesAsync(lab.Verifier);

        await Refused.WithAsync("NO_ROLE", lab.Verifier.Client.Identity.ListMembersAsync(new()));
        Assert.Equal(7, (await lab.Reader.Client.Identity.ListMembersAsync(new())).Members.Count);
        Assert.Equal(
            8,
            (await lab.Reader.Client.Identity.ListMembersAsync(new() { IncludeFormer = true })).Members.Count
        );
        Assert.Empty((await lab.SetRolesAsync(lab.Verifier, Role.Verifier)).Authorisations);
        await Refused.WithAsync("KEY_REVOKED", lab.System.Client.As(key.Token).CallerAsync());
    }

    [Fact]
    public async Task An_auditor_replays_what_the_administrator_did()
    {
        var lab = await NewLabAsync();
        var (identity, id) = (lab.Administrator.Client.Identity, lab.Reader.Person.Id);
        var grant = new GrantAuthorisationsRequest
        {
            RequestId = NewId(),
            PersonId = id,
            Authorisations =
            {
                new Authorisation { Procedure = Procedure, ValidUntil = "2098-01-31" },
            },
        };
        await identity.GrantAuthorisationsAsync(grant);
        await identity.GrantAuthorisationsAsync(grant);
        await identity.GrantAuthorisationsAsync(new(grant) { RequestId = NewId() });
        Assert.Equal(grant.Authorisations, (await lab.Reader.Client.CallerAsync()).Authorisations);
        await identity.CreateKeyAsync(
            new()
            {
                RequestId = NewId(),
                Name = "报表",
                PersonId = id,
                Roles = { Role.Reader },
            }
        );
        await identity.WithdrawAuthorisationAsync(
            new()
            {
                RequestId = NewId(),
                PersonId = id,
                Procedure = Procedure,
                Reason = "考核未通过",
            }
        );

        var events = (await lab.Auditor.Client.Identity.GetMemberHistoryAsync(new() { PersonId = id })).Events;

        Assert.Equal(
            ["member_account_noted", "roles_set", "authorisation_granted", "key_issued", "authorisation_withdrawn"],
            events.Select(each => each.Type)
        );
        Assert.All(events, each => Assert.Equal(lab.Administrator.Person.Id, each.Actor.Id));
        Assert.Equal("""{"basis":"","procedure":"JJG 59-2022","validUntil":"2098-01-31"}""", events[2].DataJson);
        Assert.Equal(events[2].Hash, events[4].PreviousHash);
        Assert.Empty((await lab.Reader.Client.CallerAsync()).Authorisations);
    }

    [Fact]
    public async Task Two_administrators_who_step_down_together_leave_one()
    {
        var lab = await NewLabAsync();
        StaffAccount[] both = [lab.Administrator, await lab.AddAsync(Role.Administrator)];

        var outcomes = await OutcomesAsync(
            both.Select(each =>
                each.Client.Identity.SetRolesAsync(
                    new()
                    {
                        RequestId = NewId(),
                        PersonId = each.Person.Id,
                        Roles = { Role.Reader },
                    }
                ).ResponseAsync
            )
        );

        Assert.Equal(["LAST_ADMINISTRATOR", "OK"], outcomes);
    }

    [Fact]
    public async Task A_labs_last_administrator_is_disabled_only_after_another_is_appointed()
    {
        var lab = await NewLabAsync();
        var institute = await lab.System.InstituteAsync();
        await Refused.WithAsync("LAST_ADMINISTRATOR", institute.SetDisabledAsync(lab.Administrator.Person.Id, true));

        await institute.Identity.AppointLabAdministratorAsync(
            new()
            {
                RequestId = NewId(),
                LabId = lab.Id,
                PersonId = lab.Reader.Person.Id,
                Reason = "原管理员离职",
            }
        );
        await institute.SetDisabledAsync(lab.Administrator.Person.Id, true);

        Assert.Equal([Role.Administrator, Role.Reader], (await lab.Reader.Client.CallerAsync()).Roles);
        await Refused.WithAsync(
            "LAST_ADMINISTRATOR",
            lab.Reader.Client.Identity.SetRolesAsync(new() { RequestId = NewId(), PersonId = lab.Reader.Person.Id })
        );
    }

    [Fact]
    public async Task A_disabled_person_is_shut_out_and_their_old_tokens_stay_dead()
    {
        var lab = await NewLabAsync();
        var (institute, verifier) = (await lab.System.InstituteAsync(), lab.Verifier);
        var key = lab.System.Client.As((await verifier.NewKeyAsync(Role.Verifier)).Token);

        await institute.SetDisabledAsync(verifier.Person.Id, true);

        await Refused.WithAsync("ACCOUNT_DISABLED", verifier.Client.CallerAsync());
        await Refused.WithAsync("ACCOUNT_DISABLED", key.CallerAsync());
        await Refused.WithAsync("ACCOUNT_DISABLED", key.SignInAsync(verifier.Person.Login, verifier.Password));
        await Refused.WithAsync("PERSON_DISABLED", lab.System.ConfirmAsync(verifier.Person, verifier.Password));
        Assert.True(
            (await lab.Reader.Client.Identity.GetMemberAsync(new() { PersonId = verifier.Person.Id })).Disabled
        );

        await institute.SetDisabledAsync(verifier.Person.Id, false);

        await Refused.WithAsync("SESSION_ENDED", verifier.Client.CallerAsync());
        await Refused.WithAsync("KEY_REVOKED", key.CallerAsync());
        Assert.Equal(
            [Role.Verifier],
            (await (await key.SignInAsync(verifier.Person.Login, verifier.Password)).CallerAsync()).Roles
        );
    }

    [Fact]
    public async Task People_are_found_by_part_of_a_name_and_listed_in_pages()
    {
        var lab = await NewLabAsync();
        var identity = (await lab.System.InstituteAsync()).Identity;
        var mark = lab.Reader.Person.Login.Split('-')[0];
        await identity.ChangePersonAsync(
            new()
            {
                RequestId = NewId(),
                PersonId = lab.Checker.Person.Id,
                Name = "第二核验员",
            }
        );

        var first = await identity.ListPeopleAsync(new() { Query = mark, PageSize = 5 });
        var second = await identity.ListPeopleAsync(
            new()
            {
                Query = mark,
                PageSize = 5,
                PageToken = first.NextPageToken,
            }
        );

        Assert.Equal(
            ["administrator", "approver", "auditor", "checker", "reader", "receptionist", "registrar", "verifier"],
            first.People.Concat(second.People).Select(person => person.Login.Split('-')[1])
        );
        Assert.Empty(second.NextPageToken);
        Assert.Equal(
            lab.Checker.Person.Id,
            Assert
                .Single((await lab.Reader.Client.Identity.ListMembersAsync(new() { Query = "第二" })).Members)
                .PersonId
        );
        Assert.Empty((await identity.ListPeopleAsync(new() { Query = "%' or '1'='1" })).People);
    }

    [Fact]
    public async Task One_login_goes_to_one_person_even_in_a_race()
    {
        var identity = (await (await systems.EmbeddedAsync()).InstituteAsync()).Identity;
        var login = "Z" + TestLab.NewMark();

        var outcomes = await OutcomesAsync(
            new[] { login, login.ToUpperInvariant(), login + " " }.Select(typed =>
                identity
                    .CreatePersonAsync(
                        new()
                        {
                            RequestId = NewId(),
                            Login = typed,
                            Name = "检定员",
                            Password = StaffedLab.NewPassword(),
                        }
                    )
                    .ResponseAsync
            )
        );

        Assert.Equal(["LOGIN_TAKEN", "LOGIN_TAKEN", "OK"], outcomes);
    }

    [Fact]
    public async Task Bad_input_is_refused_by_its_field()
    {
        var lab = await NewLabAsync();
        var (institute, identity, id) = (
            (await lab.System.InstituteAsync()).Identity,
            lab.Administrator.Client.Identity,
            lab.Reader.Person.Id
        );
        Authorisation[] authorisations =
        [
            new() { Procedure = "JJG 59", ValidUntil = "2098-01-01" },
            new() { Procedure = Procedure, ValidUntil = "2098-02-30" },
        ];

        await FieldsAsync(
            ["login", "name", "email", "password"],
            institute
                .CreatePersonAsync(
                    new()
                    {
                        RequestId = NewId(),
                        Login = "a b",
                        Name = "甲\u202E乙",
                        Email = "甲 <a@b>",
                        Password = "elevenchars",
                    }
                )
                .ResponseAsync
        );
        await FieldsAsync(
            ["password"],
            institute
                .ResetPasswordAsync(
                    new()
                    {
                        RequestId = NewId(),
                        PersonId = id,
                        Password = "1234567890123",
                    }
                )
                .ResponseAsync
        );
        await FieldsAsync(
            ["password"],
            institute
                .ResetPasswordAsync(
                    new()
                    {
                        RequestId = NewId(),
                        PersonId = id,
                        Password = lab.Reader.Person.Login + "2026",
                    }
                )
                .ResponseAsync
        );
        await FieldsAsync(
            ["disabled", "reason"],
            institute.SetPersonDisabledAsync(new() { RequestId = NewId(), PersonId = id }).ResponseAsync
        );
        await FieldsAsync(
            ["name", "timeZone"],
            institute
                .CreateLabAsync(
                    new()
                    {
                        RequestId = NewId(),
                        Name = " ",
                        TimeZone = "Beijing",
                    }
                )
                .ResponseAsync
        );
        await FieldsAsync(
            ["name"],
            institute.CreateLabAsync(new() { RequestId = NewId(), Name = lab.Lab.Name }).ResponseAsync
        );
        await FieldsAsync(
            ["roles[0]"],
            identity
                .SetRolesAsync(
                    new()
                    {
                        RequestId = NewId(),
                        PersonId = id,
                        Roles = { Role.InstituteAdministrator },
                    }
                )
                .ResponseAsync
        );
        await FieldsAsync(
            ["validUntil"],
            identity
                .SetRolesAsync(
                    new()
                    {
                        RequestId = NewId(),
                        PersonId = id,
                        Roles = { Role.Administrator },
                        ValidUntil = "2098-01-01",
                    }
                )
                .ResponseAsync
        );
        await FieldsAsync(
            ["validUntil"],
            identity
                .SetRolesAsync(
                    new()
                    {
                        RequestId = NewId(),
                        PersonId = id,
                        Roles = { Role.Auditor },
                        ValidUntil = "2001-01-01",
                    }
                )
                .ResponseAsync
        );
        await FieldsAsync(
            ["personId"],
            identity
                .SetRolesAsync(
                    new()
                    {
                        RequestId = NewId(),
                        PersonId = lab.Id,
                        Roles = { Role.Reader },
                    }
                )
                .ResponseAsync
        );
        await FieldsAsync(
            ["authorisations[0].procedure", "authorisations[1].validUntil"],
            identity
                .GrantAuthorisationsAsync(
                    new()
                    {
                        RequestId = NewId(),
                        PersonId = id,
                        Authorisations = { authorisations },
                    }
                )
                .ResponseAsync
        );

        static async Task FieldsAsync(string[] expected, Task call) =>
            Assert.Equal(expected, (await Refused.ByAsync(call)).Fields.Select(fault => fault.Field));
    }

    private async Task<TestLab> NewLabAsync() => await (await systems.EmbeddedAsync()).NewLabAsync();
}
