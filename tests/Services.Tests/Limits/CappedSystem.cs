using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Access;
using Calibration.Services.Tests.Operations;

namespace Calibration.Services.Tests.Limits;

/// <summary><c>calib up</c> in a process whose heap, which the portal and all five services share, is capped.</summary>
public sealed class CappedSystem(Systems systems) : IAsyncLifetime
{
    public const int RequestsASecond = 150;

    private const int HeapBytes = 512 << 20;

    private readonly TestFolder folder = new();
    private Calib up = null!;
    private CalibrationClient door = null!;

    public StaffedLab Lab { get; private set; } = null!;

    public CalibrationClient Verifier => Lab.Accounts[Role.Verifier].Client;

    /// <summary>A client of the portal's HTTP address, as the verifier.</summary>
    public HttpClient Http { get; } =
        new(new SocketsHttpHandler { UseProxy = false }) { Timeout = Eventually.Deadline };

    public async ValueTask InitializeAsync()
    {
        var environment = new Dictionary<string, string>
        {
            ["DOTNET_GCHeapHardLimit"] = $"{HeapBytes:x}",
            ["CALIB_DATABASE"] = await systems.NewDatabaseAsync(),
            ["CALIB_RATE_LIMIT"] = $"{RequestsASecond}",
            ["CALIB_TEST_PASSWORD_ITERATIONS"] = "1",
        };
        up = Calib.Start(environment, "up", "--json", "--port", "0", "--data", folder.Root);
        Http.BaseAddress = new((string)(await FirstDay.ReadyAsync(up))["url"]!);
        door = await CalibrationClient.ConnectAsync(Http.BaseAddress, token: null);

        var (code, password) = (new KeyRing(Path.Combine(folder.Root, "keys")).SetupCode, StaffedLab.NewPassword());
        await door.Identity.SetUpAsync(
            new()
            {
                RequestId = "set-up",
                SetupCode = code,
                Institute = "示例计量院",
                LabName = "压力室",
                Login = "founder",
                Name = "机构管理员",
                Password = password,
            }
        );
        Lab = await StaffedLab.FillAsync(await door.SignInAsync("founder", password));
        Http.DefaultRequestHeaders.Authorization = new("Bearer", Verifier.Token);
    }

    /// <summary>Opens a verification of a case's instrument with all its readings, and gives its id.</summary>
    public async Task<string> OpenAsync()
    {
        var record = Records.RecordFile.Read(Checkout.PathOf("examples", "records", "transmitter.json"));
        await Lab.Accounts[Role.Registrar]
            .Client.Register.RegisterFromRecordAsync(
                new() { RequestId = CalibrationClient.NewRequestId(), Record = record }
            );
        return (
            await Verifier.Verifications.OpenVerificationAsync(
                new() { RequestId = CalibrationClient.NewRequestId(), Record = record }
            )
        ).VerificationId;
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        door?.Dispose();
        await (up?.DisposeAsync() ?? default);
        folder.Dispose();
    }
}
