using Calibration.Contracts.Client;

namespace Calibration.Services.Tests.Fixtures;

public sealed partial class TestSystem
{
    private const string FounderLogin = "founder";

    private readonly string founderPassword = StaffedLab.NewPassword();
    private readonly Lock setting = new();
    private Task? setUp;

    /// <summary>A client of the institute's administrator, in a new session. The first call sets the institute up.</summary>
    public async Task<CalibrationClient> InstituteAsync()
    {
        lock (setting)
        {
            setUp ??= Client
                .Identity.SetUpAsync(
                    new()
                    {
                        RequestId = CalibrationClient.NewRequestId(),
                        SetupCode = Deployment.SetupCode,
                        Institute = "示例计量测试研究院",
                        InstituteEn = "Example Institute of Metrology",
                        LabName = "院部",
                        Login = FounderLogin,
                        Name = "机构管理员",
                        Password = founderPassword,
                    }
                )
                .ResponseAsync;
        }

        await setUp;
        return await Client.SignInAsync(FounderLogin, founderPassword);
    }

    /// <summary>A lab that no other test uses.</summary>
    public async Task<TestLab> NewLabAsync(string timeZone = "Asia/Shanghai", bool specimen = false)
    {
        var mark = TestLab.NewMark();
        var lab = new Contracts.V1.CreateLabRequest
        {
            Name = "压力实验室 " + mark,
            NameEn = "Pressure lab " + mark,
            TimeZone = timeZone,
            Specimen = specimen,
        };
        return new(this, await StaffedLab.CreateAsync(await InstituteAsync(), lab, mark + "-"));
    }
}
