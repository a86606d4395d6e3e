using Calibration.Contracts.V1;
using Calibration.Services.Tests.Access;
using Grpc.Core;

namespace Calibration.Services.Tests.Model;

internal sealed partial class PeopleModel
{
    public Task CheckAllAsync() => Task.WhenAll(people.Select(CheckAsync));

    private static async Task CheckMemberAsync(ModelMember member)
    {
        var (person, identity) = (member.Person, member.Lab.Administrator.Client.Identity);
        var found = await identity.GetMemberAsync(new() { PersonId = person.Id });
        Assert.Equal((person.Name, person.Disabled), (found.Name, found.Disabled));
        Assert.Equal(member.Roles, found.Roles.AsEnumerable());
        Assert.Equal(member.Authorisations, found.Authorisations.Select(authorisation => authorisation.Procedure));

        var history = await identity.GetMemberHistoryAsync(new() { PersonId = person.Id });
        Assert.Equal(member.PasswordResets, history.Events.Count(entry => entry.Type == "password_reset"));

        var keys = await identity.ListKeysAsync(new() { PersonId = person.Id, PageSize = 500 });
        Assert.Equal(
            member.Keys.Select(key => (key.Id, key.Revoked)).Order(),
            keys.Keys.Select(key => (key.Id, key.RevokeTime is not null)).Order()
        );
        if (member.Keys is [.., var newest])
        {
            await CheckKeyAsync(member, newest);
        }
    }

    private static async Task CheckKeyAsync(ModelMember member, ModelKey key)
    {
        var asking = member.Lab.System.Client.As(key.Token).CallerAsync();
        if (key.Revoked)
        {
            Assert.Equal(StatusCode.Unauthenticated, (await Refused.ByAsync(asking)).Code);
            return;
        }

        var caller = await asking;
        Assert.Equal((member.Person.Name, member.Lab.Id), (caller.Name, caller.Lab.Id));
        Assert.Equal(member.Roles.Where(role => role == key.Role), caller.Roles);
    }

    private async Task CheckAsync(ModelPerson person)
    {
        var account = await institute.Identity.GetPersonAsync(new() { PersonId = person.Id });
        Assert.Equal(
            (person.Name, person.Disabled, person.PasswordIsTemporary),
            (account.Name, account.Disabled, account.MustChangePassword)
        );
        await Task.WhenAll(person.Memberships.Select(CheckMemberAsync));
        foreach (var stranger in labs.Where(lab => person.In(lab) is null))
        {
            var identity = stranger.Administrator.Client.Identity;
            await Refused.WithAsync("NO_SUCH_MEMBER", identity.GetMemberAsync(new() { PersonId = person.Id }));
        }

        await CheckSessionsAsync(person);
    }

    private async Task CheckSessionsAsync(ModelPerson person)
    {
        if (person.Session is var (old, holds))
        {
            var outcome = Assert.Single(await Administering.OutcomesAsync([old.CallerAsync()]));
            Assert.True(holds == (outcome == "OK"), $"The earlier session gave {outcome}.");
        }

        var signingIn = institute.Identity.SignInAsync(new() { Login = person.Login, Password = person.Password });
        if (person.Disabled)
        {
            await Refused.WithAsync("ACCOUNT_DISABLED", signingIn);
            return;
        }

        Session session = await signingIn;
        Assert.Equal(
            person.Memberships.Where(member => member.Roles.Count > 0).Select(member => member.Lab.Id).Order(),
            session.Labs.Select(lab => lab.Id).Order()
        );
        person.Session = (institute.As(session.Token), true);
    }
}
