using System.Security.Cryptography;
using System.Text;
using Calibration.Registry.Identity.People;
using Grpc.Core;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;
using Npgsql;

namespace Calibration.Registry.Identity.Credentials;

/// <summary>The outside provider's ID tokens. One serves either for a single sign-in or, while it is fresh, for signatures.</summary>
internal sealed class IdTokens(OutsideProvider provider, NpgsqlDataSource database, Journal journal)
{
    private const string ForSignIn = "sign-in";
    private const string ForSignatures = "signatures";

    // Gives a row if the token is new, or was first used for signatures and is so again.
    private const string Spend = $"""
        insert into registry.id_tokens as spent (sha256, purpose, expiry) values ($1, $2, $3)
        on conflict (sha256) do update set expiry = spent.expiry
        where spent.purpose = '{ForSignatures}' and $2 = '{ForSignatures}' returning 1
        """;

    private static readonly TimeSpan Freshness = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan ClockSkew = TimeSpan.FromMinutes(1);

    private static readonly string[] Algorithms =
    [
        "RS256",
        "RS384",
        "RS512",
        "PS256",
        "PS384",
        "PS512",
        "ES256",
        "ES384",
        "ES512",
    ];

    public async Task<PersonState> SignInAsync(string token)
    {
        var jwt = await ReadAsync(token, Refused);
        await using var session = journal.Query(Journal.Institute);
        if (await session.WithOutsideIdAsync(AccountOf(jwt, Refused)) is not { } person)
        {
            throw Refused("outside_account_unknown");
        }

        await SpendAsync(jwt, ForSignIn, Refused);
        return person;

        static RefusalException Refused(string key) => Refuse.Of(StatusCode.Unauthenticated, "idToken", key);
    }

    /// <summary>A signature needs the person to have proved themselves just now: a provider also issues tokens on an old session.</summary>
    public async Task ConfirmAsync(PersonState signer, string token)
    {
        var jwt = await ReadAsync(token, Refused);
        if (AccountOf(jwt, Refused) != signer.OutsideId)
        {
            throw Refused("id_token_of_another");
        }

        if (!IsFresh(jwt, "auth_time"))
        {
            throw Refused("id_token_stale");
        }

        await SpendAsync(jwt, ForSignatures, Refused);

        static RefusalException Refused(string key) => Refuse.Of(StatusCode.PermissionDenied, "credential", key);
    }

    /// <summary>A token that the provider has just signed for this client.</summary>
    public async Task<JsonWebToken> ReadAsync(string token, Func<string, RefusalException> refused)
    {
        var result = await ValidateAsync(token, again: false);
        if (!result.IsValid)
        {
            result = await ValidateAsync(token, again: true);
        }

        if (
            result is not { IsValid: true, SecurityToken: JsonWebToken jwt }
            || ((jwt.Audiences.Count() > 1 || !string.IsNullOrEmpty(jwt.Azp)) && jwt.Azp != provider.ClientId)
        )
        {
            throw refused("id_token_invalid");
        }

        var now = journal.Clock.GetUtcNow().UtcDateTime;
        if (!IsFresh(jwt, "iat") || jwt.ValidTo <= now - ClockSkew || jwt.ValidFrom > now + ClockSkew)
        {
            throw refused("id_token_stale");
        }

        return jwt;
    }

    private async Task<TokenValidationResult> ValidateAsync(string token, bool again) =>
        await new JsonWebTokenHandler().ValidateTokenAsync(
            token,
            new TokenValidationParameters
            {
                IssuerSigningKeys = (await provider.DiscoverAsync(again)).SigningKeys,
                ValidAlgorithms = Algorithms,
                ValidIssuer = provider.Issuer,
                ValidAudience = provider.ClientId,
                ValidateLifetime = false,
            }
        );

    private bool IsFresh(JsonWebToken jwt, string claim)
    {
        var now = journal.Clock.GetUtcNow();
        return jwt.TryGetPayloadValue(claim, out long time)
            && time >= (now - Freshness).ToUnixTimeSeconds()
            && time <= (now + ClockSkew).ToUnixTimeSeconds();
    }

    private string AccountOf(JsonWebToken jwt, Func<string, RefusalException> refused)
    {
        // Many providers let people type any address into their profile.
        var isVouchedFor =
            provider.Claim != "email" || (jwt.TryGetPayloadValue("email_verified", out bool verified) && verified);
        if (
            !isVouchedFor
            || !jwt.TryGetPayloadValue(provider.Claim, out string? account)
            || string.IsNullOrEmpty(account)
        )
        {
            throw refused("outside_account_unknown");
        }

        return account;
    }

    // A token is known by what was signed: the same signature can be spelt in more than one way.
    private async Task SpendAsync(JsonWebToken jwt, string purpose, Func<string, RefusalException> refused)
    {
        var now = journal.Clock.GetUtcNow();
        await database.RunAsync("delete from registry.id_tokens where expiry < $1", now);
        var sha256 = Convert.ToHexStringLower(
            SHA256.HashData(Encoding.ASCII.GetBytes($"{jwt.EncodedHeader}.{jwt.EncodedPayload}"))
        );
        if (await database.RunAsync(Spend, sha256, purpose, now + (2 * Freshness)) is null)
        {
            throw refused("id_token_used");
        }
    }
}
