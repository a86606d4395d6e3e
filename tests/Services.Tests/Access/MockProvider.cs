using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Calibration.Services.Tests.Access;

/// <summary>An OpenID Connect provider on loopback: discovery, keys, and a token endpoint that checks the client's secret and PKCE.</summary>
public sealed class MockProvider : IAsyncDisposable
{
    public const string ClientId = "calibration";

    private readonly ConcurrentDictionary<string, Grant> grants = new();
    private readonly TimeProvider clock;
    private readonly WebApplication app;
    private RsaSecurityKey key = NewKey();

    public MockProvider(TimeProvider clock)
    {
        this.clock = clock;
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        builder.Services.AddRouting();
        app = builder.Build();
        app.MapGet("/.well-known/openid-configuration", () => new
            {
                issuer = Issuer,
                authorization_endpoint = Issuer + "/authorize",
                token_endpoint = Issuer + "/token",
                jwks_uri = Issuer + "/keys",
            });
        app.MapGet("/keys", () => new
            {
                keys = new[]
                {
                    new
                    {
                        kty = "RSA",
                        use = "sig",
                        kid = key.KeyId,
                        n = Base64Url.EncodeToString(key.Parameters.Modulus),
                        e = Base64Url.EncodeToString(key.Parameters.Exponent),
                    },
                },
            });
        app.MapPost("/token", ExchangeAsync);
        app.MapGet("/authorize", (HttpRequest request) =>
        {
            var (code, state) = Authorise(Issuer + request.Path + request.QueryString, AtTheBrowser);
            return Results.Redirect(
                QueryHelpers.AddQueryString(
                    request.Query["redirect_uri"].ToString(),
                    new Dictionary<string, string?> { ["code"] = code, ["state"] = state }
                )
            );
        });
    }

    /// <summary>Whom a real browser that comes here is taken for.</summary>
    public string AtTheBrowser { get; set; } = "";

    public string ClientSecret { get; } = Guid.NewGuid().ToString("N");

    public string Issuer => app.Urls.Single();

    public static RsaSecurityKey NewKey()
    {
        using var rsa = RSA.Create(2048);
        return new(rsa.ExportParameters(includePrivateParameters: true)) { KeyId = TestLab.NewMark() };
    }

    public Task StartAsync() => app.StartAsync();

    public void RotateKey() => key = NewKey();

    /// <summary>The ID token of someone who has just proved themselves, with some claims changed, or left out if null.</summary>
    public string Token(string subject, params (string Name, object? Value)[] changes) => Token(subject, key, changes);

    public string Token(string subject, RsaSecurityKey signer, params (string Name, object? Value)[] changes)
    {
        var now = clock.GetUtcNow().ToUnixTimeSeconds();
        (string Name, object? Value)[] usual =
        [
            ("iss", Issuer),
            ("aud", ClientId),
            ("sub", subject),
            ("iat", now),
            ("auth_time", now),
            ("exp", now + 3600),
            ("jti", TestLab.NewMark()),
        ];
        return new JsonWebTokenHandler { SetDefaultTimesOnTokenCreation = false }.CreateToken(
            new SecurityTokenDescriptor
            {
                Claims = changes
                    .Concat(usual)
                    .DistinctBy(claim => claim.Name)
                    .Where(claim => claim.Value is not null)
                    .ToDictionary(claim => claim.Name, claim => claim.Value!),
                SigningCredentials = new(signer, SecurityAlgorithms.RsaSha256),
            }
        );
    }

    /// <summary>What the browser would bring back after a person has signed in at this address.</summary>
    public (string Code, string State) Authorise(string url, string subject, string? nonce = null)
    {
        var query = QueryHelpers.ParseQuery(new Uri(url).Query);
        var code = TestLab.NewMark();
        grants[code] = new(
            Token(subject, ("nonce", nonce ?? query["nonce"].ToString())),
            query["code_challenge"].ToString(),
            query["redirect_uri"].ToString()
        );
        return (code, query["state"].ToString());
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private async Task<IResult> ExchangeAsync(HttpRequest request)
    {
        var form = await request.ReadFormAsync();
        return
            request.Headers.Authorization
                == "Basic " + Convert.ToBase64String(Encoding.ASCII.GetBytes($"{ClientId}:{ClientSecret}"))
            && grants.TryRemove(form["code"].ToString(), out var grant)
            && form["grant_type"] == "authorization_code"
            && form["redirect_uri"] == grant.RedirectUri
            && Base64Url.EncodeToString(SHA256.HashData(Encoding.ASCII.GetBytes(form["code_verifier"].ToString())))
                == grant.Challenge
            ? Results.Json(new { id_token = grant.Token, token_type = "Bearer" })
            : Results.BadRequest(new { error = "invalid_grant" });
    }

    private sealed record Grant(string Token, string Challenge, string RedirectUri);
}
