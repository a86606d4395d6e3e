using System.Net.Http.Json;
using System.Text.Json;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Registry.Identity.Credentials;
using static Calibration.Services.Tests.Access.Administering;

namespace Calibration.Services.Tests.Access;

public sealed class SessionTests(Systems systems)
{
    [Fact]
    public async Task A_person_has_the_roles_of_the_lab_that_they_switch_to()
    {
        var (first, second, third) = (await NewLabAsync(), await NewLabAsync(), await NewLabAsync());
        await second.SetRolesAsync(first.Verifier, Role.Reader, Role.Checker);
        var identity = first.Verifier.Client.Identity;

        var session = await identity.SwitchLabAsync(new() { LabId = second.Id });

        Assert.Equal([Role.Checker, Role.Reader], session.Caller.Roles);
        Assert.Empty(session.Caller.Authorisations);
        Assert.Equal([first.Lab, second.Lab], session.Labs);
        Assert.Equal([Role.Verifier], (await first.Verifier.Client.CallerAsync()).Roles);
        await Refused.WithAsync("LAB_NOT_OPEN", identity.SwitchLabAsync(new() { LabId = third.Id }));
        await Refused.WithAsync(
            "LAB_NOT_OPEN",
            first.System.Client.SignInAsync(first.Verifier.Person.Login, first.Verifier.Password, third.Id)
        );
    }

    [Fact]
    public async Task Signing_out_ends_every_token_of_that_session_and_no_other()
    {
        var lab = await NewLabAsync();
        var client = lab.Reader.Client;
        var switched = client.As((await client.Identity.SwitchLabAsync(new() { LabId = lab.Id })).Token);
        var other = await client.SignInAsync(lab.Reader.Person.Login, lab.Reader.Password);

        await client.Identity.SignOutAsync(new());

        await Refused.WithAsync("SESSION_ENDED", client.CallerAsync());
        await Refused.WithAsync("SESSION_ENDED", switched.CallerAsync());
        Assert.Equal(lab.Lab, (await other.CallerAsync()).Lab);
    }

    [Fact]
    public async Task A_login_may_be_typed_in_capitals_or_full_width_and_sent_as_json()
    {
        var lab = await NewLabAsync();
        var typed =
            " " + string.Concat(lab.Reader.Person.Login.ToUpperInvariant().Select(letter => (char)(letter + 0xFEE0)));

        using var answer = await lab.System.Http.PostAsJsonAsync(
            "/v1/session:signIn",
            new { login = typed, password = lab.Reader.Password }
        );

        var session = await answer.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonElement>();
        Assert.Equal(
            lab.Reader.Person.Id,
            (await lab.System.Client.As(session.GetProperty("token").GetString()).CallerAsync()).PersonId
        );
    }

    [Fact]
    public async Task A_temporary_password_opens_nothing_until_it_is_changed()
    {
        var lab = await NewLabAsync();
        var (person, temporary, chosen) = (lab.Verifier.Person, StaffedLab.NewPassword(), StaffedLab.NewPassword());

        await (await lab.System.InstituteAsync()).Identity.ResetPasswordAsync(
            new()
            {
                RequestId = NewId(),
                PersonId = person.Id,
                Password = temporary,
            }
        );

        await Refused.WithAsync("SESSION_ENDED", lab.Verifier.Client.CallerAsync());
        await Refused.WithAsync("SIGN_IN_FAILED", lab.System.Client.SignInAsync(person.Login, lab.Verifier.Password));
        var client = await lab.System.Client.SignInAsync(person.Login, temporary);
        Assert.True((await client.Identity.WhoAmIAsync(new())).Person.MustChangePassword);
        await Refused.WithAsync("NO_ROLE", client.Identity.ListMembersAsync(new()));
        await Refused.WithAsync("PASSWORD_TEMPORARY", lab.System.ConfirmAsync(person, temporary));

        await client.Identity.ChangePasswordAsync(
            new()
            {
                RequestId = NewId(),
                Password = temporary,
                NewPassword = chosen,
            }
        );

        Assert.Equal([Role.Verifier], (await client.CallerAsync()).Roles);
        await lab.System.ConfirmAsync(person, chosen);
        Assert.Equal(
            "password_reset",
            (await lab.Auditor.Client.Identity.GetMemberHistoryAsync(new() { PersonId = person.Id })).Events[^1].Type
        );
    }

    [Fact]
    public async Task Changing_a_password_needs_the_old_one_and_ends_the_other_sessions()
    {
        var lab = await NewLabAsync();
        var (reader, checker) = (lab.Reader, lab.Checker);
        var other = await reader.Client.SignInAsync(reader.Person.Login, reader.Password);
        var request = new ChangePasswordRequest
        {
            RequestId = "1",
            Password = reader.Password,
            NewPassword = StaffedLab.NewPassword(),
        };
        await Refused.WithAsync(
            "CREDENTIAL_WRONG",
            reader.Client.Identity.ChangePasswordAsync(new(request) { Password = checker.Password })
        );

        var answer = await reader.Client.Identity.ChangePasswordAsync(request);

        Assert.Equal(answer, await reader.Client.Identity.ChangePasswordAsync(request));
        await Refused.WithAsync("SESSION_ENDED", other.CallerAsync());

        // Another person's request under the same id is no repeat.
        await checker.Client.Identity.ChangePasswordAsync(new(request) { Password = checker.Password });
        Assert.NotNull((await checker.Client.SignInAsync(checker.Person.Login, request.NewPassword)).Token);
    }

    [Fact]
    public async Task No_password_or_token_is_stored_or_logged()
    {
        var lab = await NewLabAsync();
        var key = await lab.Verifier.NewKeyAsync(Role.Verifier);
        await Refused.WithAsync(
            "SIGN_IN_FAILED",
            lab.System.Client.SignInAsync(lab.Verifier.Password, "typed in the wrong box")
        );
        var hash = await Sql.ScalarAsync<string>(
            lab.System.ConnectionString,
            "select hash from registry.passwords where person = $1",
            lab.Verifier.Person.Id
        );

        foreach (var secret in new[] { lab.Verifier.Password, hash, key.Token, lab.Verifier.Client.Token! })
        {
            Assert.DoesNotContain(secret, lab.System.Logs(), StringComparison.Ordinal);
            Assert.Equal(
                0,
                await Sql.ScalarAsync<long>(
                    lab.System.ConnectionString,
                    """
                    select (select count(*) from registry.mt_events row where strpos(row::text, $1) > 0) + (select count(*) from registry.guesses where strpos(subject, $1) > 0)
                      + (select count(*) from registry.requests where position(convert_to($1, 'UTF8') in answer) > 0)
                    """,
                    secret
                )
            );
        }
    }

    [Fact]
    public void A_stored_hash_is_the_standard_one()
    {
        // RFC 7914, section 11: the first 32 bytes of PBKDF2-HMAC-SHA-256 of "Password" and "NaCl", with 80000 iterations.
        var expected = Convert.ToBase64String(
            Convert.FromHexString("4ddcd8f60b98be21830cee5ef22701f9641a4418d04c0414aeff08876b34ab56")
        );
        var hash = PasswordHash.Parse($"pbkdf2-sha256$80000$TmFDbA==${expected}");

        Assert.True(hash.Matches("Password"));
        Assert.False(hash.Matches("password"));
        Assert.NotEqual(PasswordHash.Of("the same", 1).Format(), PasswordHash.Of("the same", 1).Format());
    }

    private async Task<TestLab> NewLabAsync() => await (await systems.EmbeddedAsync()).NewLabAsync();
}
