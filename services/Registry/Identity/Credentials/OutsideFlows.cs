using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Duende.IdentityModel;
using Duende.IdentityModel.Client;
using FluentValidation;
using Grpc.Core;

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

/// <summary>
/// The authorization code flow with PKCE. What a flow must remember travels in its encrypted ticket, so any replica can
/// finish it.
/// </summary>
internal sealed class OutsideFlows(OutsideProvider provider, IdTokens idTokens, KeyRing keys, ServiceSettings settings)
{
    private const string Purpose = "outside flow";

    private static readonly TimeSpan Life = TimeSpan.FromMinutes(10);

    private string RedirectUri => new Uri(settings.PublicUrl, "/signin-oidc").AbsoluteUri;

    private string Scope =>
        provider.Claim switch
        {
            "sub" => "openid",
            "email" => "openid email",
            _ => "openid profile",
        };

    public async Task<OutsideFlow> BeginAsync()
    {
        var flow = new Flow(NewSecret(), NewSecret(), NewSecret(), settings.Clock.GetUtcNow() + Life);
        var endpoint = new RequestUrl((await provider.DiscoverAsync()).AuthorizationEndpoint);
        return new()
        {
            Ticket = Base64Url.EncodeToString(keys.Protect(JsonSerializer.SerializeToUtf8Bytes(flow), Purpose)),
            AuthorizationUrl = endpoint.CreateAuthorizeUrl(
                provider.ClientId,
                OidcConstants.ResponseTypes.Code,
                Scope,
                RedirectUri,
                flow.State,
                flow.Nonce,
                prompt: OidcConstants.PromptModes.Login,
                codeChallenge: Base64Url.EncodeToString(SHA256.HashData(Encoding.ASCII.GetBytes(flow.Verifier))),
                codeChallengeMethod: OidcConstants.CodeChallengeMethods.Sha256,
                maxAge: 0
            ),
        };

        static string NewSecret() => CryptoRandom.CreateUniqueId();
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

        if (await RedeemAsync(request.Code, flow.Verifier) is not { } token)
        {
            throw Refused("outside_code_refused");
        }

        var jwt = await idTokens.ReadAsync(token, Refused);
        if (!jwt.TryGetPayloadValue("nonce", out string nonce) || nonce != flow.Nonce)
        {
            throw Refused("id_token_invalid");
        }

        return new() { IdToken = token };

        static RefusalException Refused(string key) => Refuse.Of(StatusCode.Unauthenticated, "code", key);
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

    /// <summary>The ID token for a code; null if the provider refuses it.</summary>
    private async Task<string?> RedeemAsync(string code, string verifier)
    {
        var configuration = await provider.DiscoverAsync();
        var methods = configuration.TokenEndpointAuthMethodsSupported;
        var usesHeader =
            provider.ClientSecret is not null && (methods.Count == 0 || methods.Contains("client_secret_basic"));
        using var request = new AuthorizationCodeTokenRequest
        {
            Address = configuration.TokenEndpoint,
            ClientId = provider.ClientId,
            ClientSecret = provider.ClientSecret,
            ClientCredentialStyle = usesHeader
                ? ClientCredentialStyle.AuthorizationHeader
                : ClientCredentialStyle.PostBody,
            Code = code,
            CodeVerifier = verifier,
            RedirectUri = RedirectUri,
        };
        try
        {
            var answer = await provider.Http.RequestAuthorizationCodeTokenAsync(request);
            if (!answer.IsError)
            {
                return answer.IdentityToken;
            }

            if ((int)answer.HttpStatusCode is >= 400 and < 500)
            {
                return null;
            }
        }
        catch (TaskCanceledException)
        {
            // It took too long, which is one more way of being down.
        }

        throw Refuse.Unavailable("outside_provider_down", provider.Issuer);
    }

    private sealed record Flow(string State, string Nonce, string Verifier, DateTimeOffset Expiry);
}
