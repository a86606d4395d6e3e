using System.Text.Json;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;

namespace Calibration.Services.Tests.Access;

public sealed class AdministratorCommandTests(Systems systems)
{
    [Fact]
    public async Task An_administrator_takes_on_a_verifier_who_then_makes_a_key()
    {
        var system = await systems.EmbeddedAsync();
        var (login, temporary, chosen) = (TestLab.NewMark(), StaffedLab.NewPassword(), StaffedLab.NewPassword());
        var administrator = system.ClientEnvironment((await system.InstituteAsync()).Token!);
        await RunAsync(
            new(administrator) { ["CALIB_NEW_PASSWORD"] = temporary },
            "person",
            "add",
            login,
            "--name",
            "新检定员"
        );
        await RunAsync(administrator, "member", "roles", login, "verifier", "reader");
        Assert.Contains(
            "JJG 59-2022 until 2098-06-30",
            await RunAsync(administrator, "member", "authorise", login, "JJG 59-2022", "--until", "2098-06-30"),
            StringComparison.Ordinal
        );

        var first = await Calib.RunAsync(
            new Dictionary<string, string>(system.ClientEnvironment("")) { ["CALIB_PASSWORD"] = temporary },
            "login",
            login,
            "--lab",
            "院部"
        );
        var own = system.ClientEnvironment(first.Succeeded());
        await RunAsync(new(own) { ["CALIB_PASSWORD"] = temporary, ["CALIB_NEW_PASSWORD"] = chosen }, "password");
        var key = await RunAsync(own, "key", "add", "台架 2", "verifier");

        Assert.Contains("temporary", first.Error, StringComparison.Ordinal);
        using var session = JsonDocument.Parse(await RunAsync(system.ClientEnvironment(key), "whoami", "--json"));
        Assert.Equal(
            "VERIFIER",
            session.RootElement.GetProperty("caller").GetProperty("roles").EnumerateArray().Single().GetString()
        );
    }

    [Fact]
    public async Task An_operator_with_the_keys_recovers_an_account_and_the_lab_sees_it()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var (person, temporary) = (lab.Administrator.Person, StaffedLab.NewPassword());

        await RunAsync(
            new(lab.System.ClientEnvironment("")) { ["CALIB_NEW_PASSWORD"] = temporary },
            "person",
            "recover",
            person.Login,
            "--keys",
            lab.System.Deployment.KeysFolder
        );

        Assert.True(
            (
                await lab.System.Client.Identity.SignInAsync(
                    new SignInRequest { Login = person.Login, Password = temporary }
                )
            )
                .Person
                .MustChangePassword
        );
        Assert.Matches(
            "operator +password_reset",
            await RunAsync(lab.System.ClientEnvironment(lab.Auditor.Client.Token!), "member", "history", person.Login)
        );
    }

    private static async Task<string> RunAsync(Dictionary<string, string> environment, params string[] arguments) =>
        (await Calib.RunAsync(environment, arguments)).Succeeded();
}
