using System.Buffers.Text;
using System.Globalization;
using BitFaster.Caching.Lru;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Hosting;
using Google.Protobuf;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Calibration.ServiceDefaults.Access;

/// <summary>Bearer tokens: JWTs, signed with HS256, that carry a <see cref="Caller"/> as it stood at their issue.</summary>
public sealed class Tokens(KeyRing keys, ServiceSettings settings, ServiceIdentity service)
{
    private const string Purpose = "token";
    private const string CallerClaim = "caller";

    private static readonly TimeSpan ServiceTokenLife = TimeSpan.FromMinutes(10);

    private readonly JsonWebTokenHandler handler = new() { SetDefaultTimesOnTokenCreation = false };
    private readonly ConcurrentLru<string, Read> read = new(10_000);
    private readonly ConcurrentLru<Lab, Issued> serviceTokens = new(1000);

    /// <summary>The same caller and expiry give the same token, until the keys are rotated.</summary>
    public string Issue(Caller caller, DateTimeOffset expiry)
    {
        var number = keys.Newest;
        return handler.CreateToken(
            new SecurityTokenDescriptor
            {
                Expires = expiry.UtcDateTime,
                Claims = new Dictionary<string, object>
                {
                    [CallerClaim] = Base64Url.EncodeToString(caller.ToByteArray()),
                },
                SigningCredentials = new(
                    new SymmetricSecurityKey(keys.Derive(number, Purpose))
                    {
                        KeyId = number.ToString(CultureInfo.InvariantCulture),
                    },
                    SecurityAlgorithms.HmacSha256
                ),
            }
        );
    }

    /// <summary>This service's own token, for a question about one lab or none.</summary>
    public string ForService(Lab? lab)
    {
        var now = DateTimeOffset.UtcNow;
        var key = lab ?? new Lab();
        if (!serviceTokens.TryGet(key, out var issued) || issued.Time < now - (ServiceTokenLife / 2))
        {
            issued = new(
                Issue(
                    new Caller
                    {
                        Service = service.Name,
                        Name = service.Name,
                        Lab = lab,
                    },
                    now + ServiceTokenLife
                ),
                now
            );
            serviceTokens.AddOrUpdate(key, issued);
        }

        return issued.Token;
    }

    /// <summary>Whom a token names. Whether they still stand is for Registry to say.</summary>
    /// <exception cref="Api.RefusalException">It is not ours, or it has expired.</exception>
    public async ValueTask<Caller> ReadAsync(string token)
    {
        if (!read.TryGet(token, out var known))
        {
            var result = await handler.ValidateTokenAsync(
                token,
                new TokenValidationParameters
                {
                    ValidAlgorithms = [SecurityAlgorithms.HmacSha256],
                    IssuerSigningKeyResolver = (_, _, id, _) =>
                        int.TryParse(id, CultureInfo.InvariantCulture, out var number)
                        && keys.Derive(number, Purpose) is { } key
                            ? [new SymmetricSecurityKey(key)]
                            : [],
                    ValidateIssuer = false,
                    ValidateAudience = false,
                    ValidateLifetime = false,
                }
            );
            if (result is not { IsValid: true, SecurityToken: JsonWebToken jwt })
            {
                throw Refuse.Unauthenticated("token_invalid");
            }

            known = new(
                Caller.Parser.ParseFrom(Base64Url.DecodeFromChars(jwt.GetPayloadValue<string>(CallerClaim))),
                jwt.ValidTo
            );
            read.AddOrUpdate(token, known);
        }

        // Services keep the machine's time among themselves, whatever the institute's clock says.
        var clock = known.Caller.Service.Length > 0 ? TimeProvider.System : settings.Clock;
        if (clock.GetUtcNow().UtcDateTime >= known.Expiry)
        {
            throw Refuse.Unauthenticated("token_expired");
        }

        return known.Caller;
    }

    private sealed record Read(Caller Caller, DateTime Expiry);

    private sealed record Issued(string Token, DateTimeOffset Time);
}
