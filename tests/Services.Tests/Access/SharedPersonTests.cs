using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using static Calibration.Services.Tests.Access.Administering;

namespace Calibration.Services.Tests.Access;

public sealed class SharedPersonTests(Systems systems)
{
    // The two labs have streams of one id, which may be of one length or not.
    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0)]
    [InlineData(0, 1)]
    public async Task A_person_in_two_labs_is_given_a_password_renamed_and_disabled_in_both(int first, int second)
    {
        var system = await systems.EmbeddedAsync();
        var institute = await system.InstituteAsync();
        TestLab[] labs = [await system.NewLabAsync(), await system.NewLabAsync()];
        var person = await institute.Identity.CreatePersonAsync(
            new()
            {
                RequestId = NewId(),
                Login = TestLab.NewMark(),
                Name = "旧名",
                Password = StaffedLab.NewPassword(),
            }
        );
        foreach (var (lab, further) in labs.Zip([first, second]))
        {
            await lab.SetRolesAsync(new(person, "", institute), Role.Reader);
            await lab.SetRolesAsync(new(person, "", institute), further == 0 ? Role.Reader : Role.Verifier);
        }

        await institute.Identity.ResetPasswordAsync(
            new()
            {
                RequestId = NewId(),
                PersonId = person.Id,
                Password = StaffedLab.NewPassword(),
            }
        );
        await AssertLastEventAsync("password_reset");
        await institute.Identity.ChangePersonAsync(
            new()
            {
                RequestId = NewId(),
                PersonId = person.Id,
                Name = "新名",
            }
        );
        await institute.SetDisabledAsync(person.Id, true);
        await AssertLastEventAsync("member_account_noted");

        foreach (var lab in labs)
        {
            var member = await lab.Administrator.Client.Identity.GetMemberAsync(new() { PersonId = person.Id });
            Assert.Equal(("新名", true), (member.Name, member.Disabled));
            Assert.Empty((await lab.Auditor.Client.Audit.VerifyLabAsync(new())).Findings);
        }

        async Task AssertLastEventAsync(string type)
        {
            foreach (var identity in labs.Select(lab => lab.Administrator.Client.Identity))
            {
                var history = await identity.GetMemberHistoryAsync(new() { PersonId = person.Id });
                Assert.Equal(type, history.Events[^1].Type);
            }
        }
    }
}
