using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace Calibration.Registry.Identity.Credentials;

/// <summary>The OpenID Connect provider that the operator has set, if any. No address of it ever comes from a caller.</summary>
internal sealed class OutsideProvider(ServiceSettings settings) : IDisposable
{
    private static readonly TimeSpan Fresh = TimeSpan.FromHours(1);
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(10);

    private Discovered? discovered;

    /// <summary>Empty if there is none.</summary>
    public string Issuer { get; } = settings.Option("OIDC_ISSUER") ?? "";

    public string ClientId { get; } = settings.Option("OIDC_CLIENT_ID") ?? "";

    /// <summary>Null for a public client.</summary>
    public string? ClientSecret { get; } = settings.Option("OIDC_CLIENT_SECRET");

    /// <summary>The claim that names a person's account.</summary>
    public string Claim { get; } = settings.Option("OIDC_CLAIM") ?? "sub";

    public HttpClient Http { get; } =
        new(
            new SocketsHttpHandler
            {
                AllowAutoRedirect = false,
                UseProxy = !IsLoopback(settings.Option("OIDC_ISSUER")),
                PooledConnectionLifetime = Fresh,
            }
        )
        {
            Timeout = TimeSpan.FromSeconds(10),
            MaxResponseContentBufferSize = 1 << 20,
        };

    /// <exception cref="RefusalException">The operator has set none, or only half of one.</exception>
    public void Require(string field = "")
    {
        if (ClientId.Length == 0 || !IsSafe(Issuer))
        {
            throw Refuse.Precondition(field, "no_outside_provider");
        }
    }

    /// <summary>A person can be tied to an outside account only if there is a provider.</summary>
    public void RequireFor(string outsideId)
    {
        if (outsideId.Length > 0)
        {
            Require("outsideId");
        }
    }

    /// <summary>
    /// Its endpoints and keys. A token under an unknown key asks for them <paramref name="again"/>, which is granted
    /// every few seconds.
    /// </summary>
    public async Task<OpenIdConnectConfiguration> DiscoverAsync(bool again = false)
    {
        Require();
        var now = settings.Clock.GetUtcNow();
        if (discovered is { } known && (now - known.Time).Duration() < (again ? Pause : Fresh))
        {
            return known.Configuration;
        }

        OpenIdConnectConfiguration found;
        try
        {
            var documents = new HttpDocumentRetriever(Http) { RequireHttps = !IsLoopback(Issuer) };
            found = await OpenIdConnectConfigurationRetriever.GetAsync(
                Issuer.TrimEnd('/') + "/.well-known/openid-configuration",
                documents,
                CancellationToken.None
            );
        }
        catch (Exception error) when (error is IOException or ArgumentException or System.Text.Json.JsonException)
        {
            throw Refuse.Unavailable("outside_provider_down", Issuer);
        }

        if (found.Issuer != Issuer || !IsSafe(found.AuthorizationEndpoint) || !IsSafe(found.TokenEndpoint))
        {
            throw Refuse.Precondition("", "outside_provider_differs", Issuer);
        }

        discovered = new(found, now);
        return found;
    }

    public void Dispose() => Http.Dispose();

    private static bool IsLoopback(string? address) =>
        Uri.TryCreate(address, UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", IsLoopback: true };

    private static bool IsSafe(string? address) =>
        IsLoopback(address)
        || (Uri.TryCreate(address, UriKind.Absolute, out var url) && url.Scheme == Uri.UriSchemeHttps);

    private sealed record Discovered(OpenIdConnectConfiguration Configuration, DateTimeOffset Time);
}
