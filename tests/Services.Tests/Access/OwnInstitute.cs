using Calibration.Contracts.Client;
using Calibration.Contracts.V1;

namespace Calibration.Services.Tests.Access;

/// <summary>A system with a clock that tests move and an outside provider. Several callers race to set it up, as the tests then check.</summary>
public sealed class OwnInstitute(Systems systems) : IAsyncLifetime
{
    public FakeClock Clock { get; } = new(new(2026, 3, 2, 1, 0, 0, TimeSpan.Zero));

    public MockProvider Provider { get; private set; } = null!;

    public TestSystem System { get; private set; } = null!;

    public SetupState StateBefore { get; private set; } = null!;

    public ApiError WrongCode { get; private set; } = null!;

    public string[] Race { get; private set; } = [];

    private string Password { get; } = StaffedLab.NewPassword();

    private string Founder { get; set; } = "";

    public async ValueTask InitializeAsync()
    {
        Provider = new(Clock);
        await Provider.StartAsync();
        System = await systems.StartAsync(options =>
            options
                .With("OIDC_ISSUER", Provider.Issuer)
                .With("OIDC_CLIENT_ID", MockProvider.ClientId)
                .With("OIDC_CLIENT_SECRET", Provider.ClientSecret) with
            {
                Clock = Clock,
            }
        );
        StateBefore = await System.Client.Identity.GetSetupStateAsync(new());
        WrongCode = await Refused.ByAsync(SetUpAsync("stranger", new('0', 24)));
        Race = await Administering.OutcomesAsync(
            Enumerable.Range(1, 4).Select(number => SetUpAsync($"founder{number}", System.Deployment.SetupCode))
        );
    }

    public Task<CalibrationClient> AdministratorAsync() => System.Client.SignInAsync(Founder, Password);

    public async Task<TestLab> NewLabAsync()
    {
        var mark = TestLab.NewMark();
        return new(System, await StaffedLab.CreateAsync(await AdministratorAsync(), new() { Name = mark }, mark + "-"));
    }

    /// <summary>Moves on to the next 23:59:59 in Shanghai, and gives that date.</summary>
    public string ToEndOfDay()
    {
        var day = Clock.GetUtcNow().AddHours(9).UtcDateTime.Date;
        Clock.Set(new(day.AddHours(16).AddSeconds(-1)));
        return day.ToString("yyyy-MM-dd", global::System.Globalization.CultureInfo.InvariantCulture);
    }

    public async ValueTask DisposeAsync()
    {
        await System.DisposeAsync();
        await Provider.DisposeAsync();
    }

    private async Task SetUpAsync(string login, string code) => Founder = (
            await System.Client.Identity.SetUpAsync(
                new()
                {
                    RequestId = Administering.NewId(),
                    SetupCode = code,
                    Institute = "示例计量院",
                    LabName = "压力室",
                    Login = login,
                    Name = "机构管理员",
                    Password = Password,
                }
            )
        ).Administrator.Login;
}

/// <summary>Its tests run one at a time, since they move one clock.</summary>
[CollectionDefinition(nameof(OwnInstitute))]
public sealed class OwnInstituteTests : ICollectionFixture<OwnInstitute>;
