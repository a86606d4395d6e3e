using Calibration.Cli.Launcher;
using Calibration.Contracts.Client;

namespace Calibration.Services.Tests.Fixtures;

/// <summary>A running system in a temporary folder, with clients of its front door.</summary>
public sealed partial class TestSystem : IAsyncDisposable
{
    private readonly TestFolder folder;

    private TestSystem(TestFolder folder, DeploymentOptions options, Deployment deployment)
    {
        (this.folder, Options, Deployment) = (folder, options, deployment);
        Client = new(deployment.GrpcUrl, token: null);
        Http = new(new SocketsHttpHandler { UseProxy = false, UseCookies = false })
        {
            BaseAddress = deployment.Url,
            Timeout = Eventually.Deadline,
        };
    }

    public DeploymentOptions Options { get; }

    public Deployment Deployment { get; }

    /// <summary>A gRPC client with no token; <see cref="CalibrationClient.As"/> gives it one.</summary>
    public CalibrationClient Client { get; }

    /// <summary>A client of the portal's HTTP address. It is shared, so a token goes on the request.</summary>
    public HttpClient Http { get; }

    public string ConnectionString => Deployment.ConnectionString;

    /// <summary>The variables with which an operator's command finds this system.</summary>
    public Dictionary<string, string> OperatorEnvironment =>
        new() { ["CALIB_DATABASE"] = ConnectionString, ["CALIB_KEYS"] = Deployment.KeysFolder };

    /// <summary>Starts a system with private servers, unless it is given others. <see cref="Systems.StartAsync"/> is quicker.</summary>
    public static async Task<TestSystem> StartAsync(Func<DeploymentOptions, DeploymentOptions> configure)
    {
        var folder = new TestFolder();
        try
        {
            var options = configure(
                new DeploymentOptions { DataFolder = folder.Root, Errors = Console.Error }.With(
                    "TEST_PASSWORD_ITERATIONS",
                    "1"
                )
            );
            return new(folder, options, await Deployment.StartAsync(options));
        }
        catch
        {
            folder.Dispose();
            throw;
        }
    }

    /// <summary>The variables with which a client command calls this system under a token.</summary>
    public Dictionary<string, string> ClientEnvironment(string token) =>
        new() { ["CALIB_URL"] = Deployment.Url.AbsoluteUri, ["CALIB_TOKEN"] = token };

    /// <summary>All that the parts have logged so far.</summary>
    public string Logs() => string.Concat(Directory.GetFiles(Deployment.LogsFolder).Order().Select(File.ReadAllText));

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        Http.Dispose();
        await Deployment.DisposeAsync();
        folder.Dispose();
    }
}
