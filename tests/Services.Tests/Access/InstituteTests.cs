using Calibration.Contracts.V1;
using static Calibration.Services.Tests.Access.Administering;

namespace Calibration.Services.Tests.Access;

[Collection(nameof(OwnInstitute))]
public sealed class InstituteTests(OwnInstitute own)
{
    [Fact]
    public async Task Setting_up_needs_the_code_and_succeeds_once_even_in_a_race()
    {
        Assert.False(own.StateBefore.SetUp);
        Assert.Equal("SETUP_CODE_WRONG", own.WrongCode.Reason);
        Assert.Equal(["ALREADY_SET_UP", "ALREADY_SET_UP", "ALREADY_SET_UP", "OK"], own.Race);

        var administrator = await own.AdministratorAsync();
        Assert.True((await own.System.Client.Identity.GetSetupStateAsync(new())).SetUp);
        Assert.Equal([Role.InstituteAdministrator, Role.Administrator], (await administrator.CallerAsync()).Roles);
        Assert.Single((await administrator.Identity.ListPeopleAsync(new() { Query = "founder" })).People);
    }

    [Fact]
    public async Task The_institutes_last_administrator_stays()
    {
        var (lab, administrator) = (await own.NewLabAsync(), await own.AdministratorAsync());
        var (self, other) = ((await administrator.CallerAsync()).PersonId, lab.Reader.Person.Id);
        await SetAsync(other, true);
        await administrator.SetDisabledAsync(other, true);

        await Refused.WithAsync("LAST_INSTITUTE_ADMINISTRATOR", SetAsync(self, false));
        await Refused.WithAsync("LAST_INSTITUTE_ADMINISTRATOR", administrator.SetDisabledAsync(self, true));

        Assert.False((await SetAsync(other, false)).InstituteAdministrator);
        Assert.Equal(
            ["person_added", "institute_administrator_set", "person_disabled", "institute_administrator_set"],
            (await administrator.Identity.GetPersonHistoryAsync(new() { PersonId = other })).Events.Select(each =>
                each.Type
            )
        );

        Task<Person> SetAsync(string id, bool holds) =>
            administrator
                .Identity.SetInstituteAdministratorAsync(
                    new()
                    {
                        RequestId = NewId(),
                        PersonId = id,
                        InstituteAdministrator = holds,
                    }
                )
                .ResponseAsync;
    }

    [Fact]
    public async Task New_names_reach_old_tokens_and_the_other_services()
    {
        var (lab, administrator) = (await own.NewLabAsync(), await own.AdministratorAsync());

        await administrator.Identity.RenameInstituteAsync(new() { RequestId = NewId(), Name = "示例计量科学研究院" });
        await administrator.Identity.ChangeLabAsync(
            new()
            {
                RequestId = NewId(),
                LabId = lab.Id,
                TimeZone = "Asia/Urumqi",
            }
        );

        var expected = new Lab(lab.Lab) { Institute = "示例计量科学研究院", TimeZone = "Asia/Urumqi" };
        Assert.Equal(expected, (await lab.Reader.Client.CallerAsync()).Lab);
        Assert.Equal(
            expected,
            await own.System.AskRegistryAsync(registry => registry.FindLabAsync(new() { LabId = lab.Id }))
        );
        Assert.Contains(
            expected,
            (await own.System.AskRegistryAsync(registry => registry.ListAllLabsAsync(new()))).Labs
        );
    }
}
