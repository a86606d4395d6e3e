using System.Collections.Frozen;
using BitFaster.Caching.Lru;
using Calibration.Contracts.Api;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Api;
using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Rule = Calibration.Contracts.V1.Access;

namespace Calibration.ServiceDefaults.Access;

/// <summary>Holds each call against the <c>(access)</c> option of its method. The caller and the lab come from the token alone.</summary>
public sealed class Gate(Tokens tokens, IStandings standings)
{
    private const string Scheme = "Bearer ";
    private const long StandingMilliseconds = 5000;

    private static readonly FrozenDictionary<string, Rule> Rules = ApiCatalog
        .Services.SelectMany(service => service.Methods)
        .ToFrozenDictionary(method => method.Path(), method => method.Access());

    private readonly ConcurrentLru<string, Standing> known = new(10_000);

    /// <summary>The caller, as they stand now; nobody, for an anonymous method. A long stream asks again from time to time.</summary>
    public ValueTask<Caller> AdmitAsync(ServerCallContext call) =>
        AdmitAsync(call.GetHttpContext(), CallPaths.Of(call));

    internal async ValueTask<Caller> AdmitAsync(HttpContext http, string method)
    {
        var rule = Rules.GetValueOrDefault(method)
            ?? new Rule { Anonymous = method.StartsWith("/grpc.", StringComparison.Ordinal) };
        if (rule.Anonymous)
        {
            return new Caller();
        }

        var header = http.Request.Headers.Authorization.ToString();
        if (!header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
        {
            throw Refuse.Unauthenticated("token_missing");
        }

        var token = header[Scheme.Length..].Trim();
        var claimed = await tokens.ReadAsync(token);
        if (claimed.Service.Length > 0)
        {
            if (!rule.Services)
            {
                throw Refuse.Denied("not_for_services");
            }

            return claimed;
        }

        var caller = rule.SurvivesRegistryOutage
            ? await LastKnownAsync(token, claimed)
            : await PresentAsync(token, claimed, TimeSpan.FromSeconds(15));
        if (Allows(rule, caller))
        {
            return caller;
        }

        throw rule.Roles.Count == 0
            ? Refuse.Denied("no_role")
            : Refuse.Denied("role_needed", RoleNames.AnyOf(rule.Roles));
    }

    private static bool Allows(Rule rule, Caller caller)
    {
        var inLab = caller.Lab is not null && caller.Roles.Any(role => role != Role.InstituteAdministrator);
        return rule.SignedIn
            || (rule.AnyRole && inLab)
            || rule.Roles.Any(role => caller.Roles.Contains(role) && (inLab || role == Role.InstituteAdministrator));
    }

    private async Task<Caller> PresentAsync(string token, Caller claimed, TimeSpan patience)
    {
        try
        {
            var caller = await standings.IntrospectAsync(claimed, patience);
            known.AddOrUpdate(token, new(caller, null, Environment.TickCount64));
            return caller;
        }
        catch (RefusalException revoked) when (revoked.Code == StatusCode.Unauthenticated)
        {
            known.AddOrUpdate(token, new(claimed, revoked.Error, Environment.TickCount64));
            throw;
        }
    }

    // A reading must not wait on Registry, nor be lost with it. With no answer yet, the token's own word is the last known.
    private async ValueTask<Caller> LastKnownAsync(string token, Caller claimed)
    {
        if (!known.TryGet(token, out var standing) || Environment.TickCount64 - standing.Time > StandingMilliseconds)
        {
            try
            {
                return await PresentAsync(token, claimed, TimeSpan.FromSeconds(3));
            }
            catch (RefusalException outage) when (outage.Code == StatusCode.Unavailable)
            {
                standing = new(standing?.Caller ?? claimed, standing?.Revocation, Environment.TickCount64);
                known.AddOrUpdate(token, standing);
            }
        }

        if (standing.Revocation is { } revocation)
        {
            throw new RefusalException(revocation);
        }

        return standing.Caller;
    }

    private sealed record Standing(Caller Caller, Contracts.Client.ApiError? Revocation, long Time);
}
