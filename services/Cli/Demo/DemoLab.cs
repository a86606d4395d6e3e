using Calibration.Cli.Launcher;
using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Demo;

/// <summary>An example institute with one specimen lab: an account for each role, and one that has them all.</summary>
internal sealed record DemoLab(StaffAccount Everything, IReadOnlyDictionary<Role, StaffAccount> Accounts)
{
    public static async Task<DemoLab> SetUpAsync(
        CalibrationClient door,
        Deployment deployment,
        CancellationToken cancellation
    )
    {
        var password = StaffedLab.NewPassword();
        var founded = await door.Identity.SetUpAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                SetupCode = deployment.SetupCode,
                Institute = "示例计量测试研究院",
                InstituteEn = "Example Institute of Metrology",
                LabName = "压力实验室",
                LabNameEn = "Pressure Laboratory",
                TimeZone = "Asia/Shanghai",
                Specimen = true,
                Login = "demo",
                Name = "演示账号",
                Password = password,
            },
            cancellationToken: cancellation
        );

        var (person, client) = (
            founded.Administrator,
            await door.SignInAsync("demo", password, founded.Lab.Id, cancellation)
        );
        var staffed = await StaffedLab.FillAsync(client, cancellation: cancellation);
        await client.Identity.SetRolesAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                PersonId = person.Id,
                Roles = { staffed.Accounts.Keys },
            },
            cancellationToken: cancellation
        );
        await StaffedLab.AuthoriseAsync(client, person, Procedures.All.Select(procedure => procedure.Id), cancellation);
        await client.Documents.SetDocumentSettingsAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                Settings = new()
                {
                    Authorisation = "（示例）法计〔2026〕0000 号",
                    Address = "示例市计量路 1 号",
                    Phone = "000-00000000",
                    NumberPattern = "{kind}{year}-{seq:5}",
                    Bilingual = true,
                },
            },
            cancellationToken: cancellation
        );
        return new(
            new(person, password, await door.SignInAsync("demo", password, founded.Lab.Id, cancellation)),
            staffed.Accounts
        );
    }

    /// <summary>Variables for a shell. Three people must sign, so the checker and the approver have tokens of their own.</summary>
    public string Environment(Uri url)
    {
        (string Name, string Value)[] variables =
        [
            ("CALIB_URL", url.AbsoluteUri.TrimEnd('/')),
            .. Of("CALIB", Everything),
            .. Of("CHECKER", Accounts[Role.Checker]),
            .. Of("APPROVER", Accounts[Role.Approver]),
        ];
        return string.Concat(variables.Select(variable => $"{variable.Name}={variable.Value}\n"))
            + $"export {string.Join(' ', variables.Select(variable => variable.Name))}\n";

        static (string, string)[] Of(string prefix, StaffAccount account) =>
            [(prefix + "_TOKEN", account.Client.Token!), (prefix + "_PASSWORD", account.Password)];
    }
}
