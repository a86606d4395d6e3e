using Calibration.Contracts.V1;
using static Calibration.Services.Tests.Access.Administering;

namespace Calibration.Services.Tests.Access;

public sealed class KeyTests(Systems systems)
{
    [Fact]
    public async Task A_key_has_only_its_own_roles_and_only_while_its_person_has_them()
    {
        var lab = await NewLabAsync();
        var person = await lab.AddAsync(Role.Administrator, Role.Verifier, Role.Reader);
        var made = await person.NewKeyAsync(Role.Verifier, Role.Reader);
        var key = lab.System.Client.As(made.Token);
        Assert.Equal([Role.Verifier, Role.Reader], (await key.CallerAsync()).Roles);
        await Refused.WithAsync("ROLE_NEEDED", key.Identity.ListPeopleAsync(new()));

        await lab.SetRolesAsync(person, Role.Approver, Role.Reader);

        var caller = await key.CallerAsync();
        Assert.Equal([Role.Reader], caller.Roles);
        Assert.Equal((person.Person.Id, made.Key.Id), (caller.PersonId, caller.KeyId));
        await Refused.WithAsync("ROLE_NOT_HELD", person.NewKeyAsync(Role.Verifier));
    }

    [Fact]
    public async Task A_key_makes_no_key_leaves_no_lab_and_is_no_credential()
    {
        var lab = await NewLabAsync();
        var token = (await lab.Administrator.NewKeyAsync(Role.Administrator)).Token;
        var identity = lab.System.Client.As(token).Identity;

        await Refused.WithAsync(
            "SESSION_NEEDED",
            identity.CreateKeyAsync(
                new()
                {
                    RequestId = NewId(),
                    Name = "另一把",
                    Roles = { Role.Administrator },
                }
            )
        );
        await Refused.WithAsync("SESSION_NEEDED", identity.SwitchLabAsync(new() { LabId = lab.Id }));
        await Refused.WithAsync("CREDENTIAL_WRONG", lab.System.ConfirmAsync(lab.Administrator.Person, token));
    }

    [Fact]
    public async Task A_key_is_seen_and_revoked_by_its_person_or_an_administrator()
    {
        var lab = await NewLabAsync();
        var (first, second) = (
            await lab.Verifier.NewKeyAsync(Role.Verifier),
            await lab.Verifier.NewKeyAsync(Role.Verifier)
        );
        var revoke = new RevokeKeyRequest
        {
            RequestId = NewId(),
            KeyId = first.Key.Id,
            Reason = "电脑遗失",
        };
        Assert.Empty(
            (await lab.Checker.Client.Identity.ListKeysAsync(new() { PersonId = lab.Verifier.Person.Id })).Keys
        );
        await Refused.WithAsync("NO_SUCH_KEY", lab.Checker.Client.Identity.RevokeKeyAsync(revoke));

        var revoked = await lab.Administrator.Client.Identity.RevokeKeyAsync(revoke);

        await Refused.WithAsync("KEY_REVOKED", lab.System.Client.As(first.Token).CallerAsync());
        Assert.Equal(
            revoked,
            await lab.Verifier.Client.Identity.RevokeKeyAsync(new(revoke) { RequestId = NewId(), Reason = "再次" })
        );
        var page = await lab.Auditor.Client.Identity.ListKeysAsync(new() { PageSize = 1 });
        Assert.Equal([second.Key], page.Keys);
        Assert.Equal(
            [revoked],
            (await lab.Auditor.Client.Identity.ListKeysAsync(new() { PageToken = page.NextPageToken })).Keys
        );
    }

    [Fact]
    public async Task A_repeat_gives_the_token_to_its_maker_and_to_nobody_who_read_the_history()
    {
        var lab = await NewLabAsync();
        var request = new CreateKeyRequest
        {
            RequestId = NewId(),
            Name = "台架",
            PersonId = lab.Verifier.Person.Id,
            Roles = { Role.Verifier },
        };
        await Refused.WithAsync("KEY_FOR_ANOTHER", lab.Auditor.Client.Identity.CreateKeyAsync(request));

        var made = await lab.Administrator.Client.Identity.CreateKeyAsync(request);

        Assert.Equal(made, await lab.Administrator.Client.Identity.CreateKeyAsync(request));
        await Refused.WithAsync("REQUEST_OF_ANOTHER", lab.Auditor.Client.Identity.CreateKeyAsync(request));
    }

    private async Task<TestLab> NewLabAsync() => await (await systems.EmbeddedAsync()).NewLabAsync();
}
