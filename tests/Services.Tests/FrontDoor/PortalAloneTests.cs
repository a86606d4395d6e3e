using System.Collections.Concurrent;
using System.Net;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using Calibration.Cli.Launcher;
using Calibration.Contracts.Client;
using Calibration.Portal;
using Calibration.ServiceDefaults.Hosting;
using Calibration.ServiceDefaults.Operations;
using Grpc.Core;
using Grpc.Health.V1;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Calibration.Services.Tests.FrontDoor;

/// <summary>A portal of the test's own. Its services' addresses are ports that the test holds, and on which nothing listens.</summary>
public sealed class PortalAloneTests(Systems systems) : IAsyncDisposable
{
    private readonly TestFolder folder = new();
    private readonly ConcurrentQueue<string> logged = new();
    private readonly Ports ports = new();
    private WebApplication? portal;

    [Fact]
    public async Task A_service_that_is_down_is_named_as_grpc_and_as_json_while_the_portal_stays_ready()
    {
        var settings = await StartAsync(settings => settings);
        using var http = new HttpClient { BaseAddress = settings.PublicUrl };
        using var client = await CalibrationClient.ConnectAsync(settings.PublicUrl, token: null);

        var refusal = await RefusalAsync(client);
        using var json = await http.GetAsync("/v1/labs");
        using var ready = await http.GetAsync("/health/ready");
        using var services = await http.GetAsync("/health/services");

        Assert.Equal((StatusCode.Unavailable, "SERVICE_UNAVAILABLE"), (refusal.Code, refusal.Reason));
        Assert.StartsWith("registry 服务暂无响应", refusal.Message.Chinese, StringComparison.Ordinal);
        Assert.Equal(
            (HttpStatusCode.ServiceUnavailable, "SERVICE_UNAVAILABLE"),
            (json.StatusCode, await FrontDoorTests.ReasonAsync(json))
        );
        Assert.Equal((HttpStatusCode.OK, HttpStatusCode.ServiceUnavailable), (ready.StatusCode, services.StatusCode));
        Assert.Equal(
            "Unhealthy",
            (string?)(await services.Content.ReadFromJsonAsync<JsonNode>())?["checks"]?["registry"]
        );
    }

    [Fact]
    public async Task A_replica_that_is_down_is_stepped_over_and_not_logged_at_each_call()
    {
        var live = (await systems.EmbeddedAsync())
            .Deployment.ServicesOf("registry")
            .GetRequiredService<ServiceSettings>()
            .Grpc;
        var settings = await StartAsync(settings =>
            settings.With("PEER_REGISTRY", $"{settings["PEER_REGISTRY"]},http://{live}")
        );
        using var client = await CalibrationClient.ConnectAsync(settings.PublicUrl, token: null);

        for (var call = 0; call < 40; call++)
        {
            Assert.Equal("TOKEN_MISSING", (await RefusalAsync(client)).Reason);
        }

        Assert.InRange(logged.Count, 1, 10);
        Assert.Contains(
            $"registry at {settings.Peers["registry"][0]} did not answer",
            logged.First(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Requests_past_the_rate_limit_are_refused_until_the_next_second()
    {
        var settings = await StartAsync(settings => settings.With("RATE_LIMIT", 2));
        using var http = new HttpClient { BaseAddress = settings.PublicUrl };
        using var client = new CalibrationClient(new($"http://{settings.Grpc}"), token: null);

        var refusal = await Eventually.ReadAsync(
            () => RefusalAsync(client),
            error => error.Code == StatusCode.ResourceExhausted
        );
        using var json = await Eventually.ReadAsync(
            () => http.GetAsync("/.well-known/calibration"),
            response => !response.IsSuccessStatusCode
        );
        using var health = await http.GetAsync("/health/live");

        Assert.Equal(
            "One address may make up to 2 requests a second. Repeat this one in a second.",
            refusal.Message.English
        );
        Assert.Equal(
            (HttpStatusCode.TooManyRequests, TimeSpan.FromSeconds(1)),
            (json.StatusCode, json.Headers.RetryAfter?.Delta)
        );
        Assert.Equal(HttpStatusCode.OK, health.StatusCode);
        await Eventually.ReadAsync(() => RefusalAsync(client), error => error.Code == StatusCode.Unavailable);
    }

    [Fact]
    public async Task With_a_certificate_both_ports_speak_tls_and_a_renewed_one_is_taken_up_without_a_restart()
    {
        using var first = WriteCertificate();
        var settings = await StartAsync(settings =>
            settings.With("TLS_CERTIFICATE", folder.PathOf("tls.crt")).With("TLS_KEY", folder.PathOf("tls.key"))
        );
        Assert.Equal($"https://{settings.Grpc}", await GrpcUrlAsync(first));

        using var renewed = WriteCertificate();
        Assert.Equal($"https://{settings.Grpc}", await GrpcUrlAsync(renewed));
        await Assert.ThrowsAsync<HttpRequestException>(() => GrpcUrlAsync(first));

        var own = new Health.HealthClient(portal!.Services.GetRequiredService<CalibrationClient>().Invoker);
        Assert.Equal(HealthCheckResponse.Types.ServingStatus.NotServing, (await own.CheckAsync(new())).Status);

        async Task<string?> GrpcUrlAsync(X509Certificate2 trusted)
        {
            var policy = new X509ChainPolicy
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                CustomTrustStore = { trusted },
                RevocationMode = X509RevocationMode.NoCheck,
            };
            using var http = new HttpClient(
                new SocketsHttpHandler { UseProxy = false, SslOptions = { CertificateChainPolicy = policy } }
            );
            return (string?)
                (await http.GetFromJsonAsync<JsonNode>(new Uri(settings.PublicUrl, "/.well-known/calibration")))?[
                    "grpc"
                ];
        }
    }

    [Fact]
    public async Task A_cookie_outlives_a_rotation_of_the_keys_and_a_clipped_one_is_refused()
    {
        await StartAsync(settings => settings);
        var protector = portal!.Services.GetDataProtector("cookie");
        var cookie = protector.Protect("signed in");

        var rotated = await Calib.RunAsync("rotate-key", "--keys", folder.Root, "--json");
        await Eventually.TrueAsync(() => protector.Protect("later"u8.ToArray()) is [0, 0, 0, 2, ..]);

        Assert.Equal(2, (int?)JsonNode.Parse(rotated.Succeeded())?["key"]);
        Assert.Equal("signed in", protector.Unprotect(cookie));
        Assert.ThrowsAny<CryptographicException>(() => protector.Unprotect(cookie[..8]));
        Assert.ThrowsAny<CryptographicException>(() => portal.Services.GetDataProtector("other").Unprotect(cookie));
    }

    public async ValueTask DisposeAsync()
    {
        await (portal?.DisposeAsync() ?? default);
        ports.Dispose();
        folder.Dispose();
    }

    private static async Task<ApiError> RefusalAsync(CalibrationClient client) =>
        ApiError.From(await Assert.ThrowsAsync<RpcException>(() => client.Identity.WhoAmIAsync(new()).ResponseAsync));

    private async Task<ServiceSettings> StartAsync(Func<Settings, Settings> configure)
    {
        var given = new Settings([])
            .With("KEYS", folder.Root)
            .With("PORT", ports.Next())
            .With("GRPC_PORT", ports.Next());
        given = ServiceNames.All.Aggregate(given, (known, service) =>
            known.With("PEER_" + service.ToUpperInvariant(), $"http://127.0.0.1:{ports.Next()}")
        );
        var settings = configure(given).For("portal");
        portal = PortalHost.Build(
            settings with
            {
                Logging = logging =>
                    logging.AddProvider(new LogLines("portal", settings, (_, line) => logged.Enqueue(line))),
            }
        );
        await portal.StartAsync();
        return settings;
    }

    private X509Certificate2 WriteCertificate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=" + Guid.NewGuid(), key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        File.WriteAllText(folder.PathOf("tls.crt"), certificate.ExportCertificatePem());
        File.WriteAllText(folder.PathOf("tls.key"), key.ExportPkcs8PrivateKeyPem());
        return certificate;
    }
}
