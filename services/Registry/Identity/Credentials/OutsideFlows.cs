using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using FluentValidation;
using Grpc.Core;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace Calibration.Registry.Identity.Credentials;

internal sealed class FinishOutsideFlowValidator : AbstractValidator<FinishOutsideFlowRequest>
{
    public FinishOutsideFlowValidator()
    {
        RuleFor(request => request.Ticket).Required();
        RuleFor(request => request.Code).Required();
        RuleFor(request => request.State).Required();
    }
}

/// <summary>The authorization code flow with PKCE. What a flow must remember travels in its encrypted ticket, so any replica can finish it.</summary>
internal sealed class OutsideFlows(OutsideProvider provider, IdTokens idTokens, KeyRing keys, ServiceSettings settings)
{
    private const string Purpose = "outside flow";

    private static readonly TimeSpan Life = TimeSpan.FromMinutes(10);

    private string RedirectUri => new Uri(settings.PublicUrl, "/signin-oidc").AbsoluteUri;

    public async Task<OutsideFlow> BeginAsync()
    {
        var flow = new Flow(NewSecret(), NewSecret(), NewSecret(), settings.Clock.GetUtcNow() + Life);
        return new()
        {
            Ticket = Base64Url.EncodeToString(keys.Protect(JsonSerializer.SerializeToUtf8Bytes(flow), Purpose)),
            AuthorizationUrl = QueryHelpers.AddQueryString(
                (await provider.DiscoverAsync()).AuthorizationEndpoint,
                new Dictionary<string, string?>
                {
                    ["response_type"] = "code",
                    ["client_id"] = provider.ClientId,
                    ["redirect_uri"] = RedirectUri,
                    ["scope"] = provider.Claim switch
                    {
                        "sub" => "openid",
                        "email" => "openid email",
                        _ => "openid profile",
                    },
                    ["state"] = flow.State,
                    ["nonce"] = flow.Nonce,
                    ["code_challenge"] = Base64Url.EncodeToString(
                        SHA256.HashData(Encoding.ASCII.GetBytes(flow.Verifier))
                    ),
                    ["code_challenge_method"] = "S256",
                    ["prompt"] = "login",
                    ["max_age"] = "0",
                }
            ),
        };

        static string NewSecret() => Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));
    }

    public async Task<FinishOutsideFlowResponse> FinishAsync(FinishOutsideFlowRequest request)
    {
        if (
            Open(request.Ticket) is not { } flow
            || flow.State != request.State
            || flow.Expiry < settings.Clock.GetUtcNow()
        )
        {
            throw Refuse.Of(StatusCode.Unauthenticated, "ticket", "outside_flow_unknown");
        }

        var token = await ExchangeAsync(await provider.DiscoverAsync(), request.Code, flow.Verifier)
            ?? throw Refused("outside_code_refused");
        return
            (await idTokens.ReadAsync(token, Refused)).TryGetPayloadValue("nonce", out string nonce)
            && nonce == flow.Nonce
            ? new() { IdToken = token }
            : throw Refused("id_token_invalid");

        static Refusal Refused(string key) => Refuse.Of(StatusCode.Unauthenticated, "code", key);
    }

    private Flow? Open(string ticket)
    {
        try
        {
            return JsonSerializer.Deserialize<Flow>(keys.Unprotect(Base64Url.DecodeFromChars(ticket), Purpose));
        }
        catch (Exception error)
            when (error is CryptographicException or FormatException or ArgumentException or OverflowException)
        {
            return null;
        }
    }

    private async Task<string?> ExchangeAsync(OpenIdConnectConfiguration configuration, string code, string verifier)
    {
        var form = new Dictionary<string, string>
        {
            ["grant_type"] = "authorization_code",
            ["code"] = code,
            ["redirect_uri"] = RedirectUri,
            ["code_verifier"] = verifier,
        };
        using var request = new HttpRequestMessage(HttpMethod.Post, configuration.TokenEndpoint);
        var methods = configuration.TokenEndpointAuthMethodsSupported;
        if (provider.ClientSecret is not { } secret)
        {
            form["client_id"] = provider.ClientId;
        }
        else if (methods.Count > 0 && !methods.Contains("client_secret_basic"))
        {
            (form["client_id"], form["client_secret"]) = (provider.ClientId, secret);
        }
        else
        {
            request.Headers.Authorization = new(
                "Basic",
                Convert.ToBase64String(
                    Encoding.ASCII.GetBytes($"{Uri.EscapeDataString(provider.ClientId)}:{Uri.EscapeDataString(secret)}")
                )
            );
        }

        request.Content = new FormUrlEncodedContent(form);
        try
        {
            using var response = await provider.Http.SendAsync(request);
            if ((int)response.StatusCode is >= 400 and < 500)
            {
                return null;
            }

            using var answer = JsonDocument.Parse(
                await response.EnsureSuccessStatusCode().Content.ReadAsByteArrayAsync()
            );
            return answer.RootElement.TryGetProperty("id_token", out var token) ? token.GetString() : null;
        }
        catch (Exception error)
            when (error is HttpRequestException or TaskCanceledException or JsonException or InvalidOperationException)
        {
            throw Refuse.Unavailable("outside_provider_down", provider.Issuer);
        }
    }

    private sealed record Flow(string State, string Nonce, string Verifier, DateTimeOffset Expiry);
}
