using FluentValidation;

namespace Calibration.Registry.Identity.Keys;

internal sealed class RevokeKeyValidator : AbstractValidator<RevokeKeyRequest>
{
    public RevokeKeyValidator() => RuleFor(request => request.Reason).Reason();
}

/// <summary>Ends keys for good. The first revocation stands.</summary>
internal static class RevokeKey
{
    public static IReadOnlyList<object> Decide(RevokeKeyRequest request, KeyState? key, Caller caller)
    {
        var isOwn = caller.KeyId.Length > 0 ? key?.Id == caller.KeyId : key?.Issue.PersonId == caller.PersonId;
        if (key is null || !(isOwn || caller.Roles.Contains(Role.Administrator)))
        {
            throw Refuse.NotFound("keyId", "no_such_key");
        }

        return Revocation(key, request.Reason);
    }

    public static async Task<IntegrationKey> RunAsync(UnitOfWork work, Caller caller, RevokeKeyRequest request)
    {
        var key = await work.LoadAsync<KeyState>(request.KeyId);
        key.Append(Decide(request, key.State, caller));
        return key.State!.ToMessage();
    }

    /// <summary>Revokes every key that acts for a person in a lab.</summary>
    public static async Task AllOfAsync(UnitOfWork work, string lab, string personId, string? reason)
    {
        foreach (var id in await work.Session.ForTenant(lab).KeysOfAsync(personId))
        {
            var key = await work.LoadAsync<KeyState>(id, lab);
            key.Append(Revocation(key.State!, reason));
        }
    }

    private static IReadOnlyList<object> Revocation(KeyState key, string? reason) =>
        key.Revoked is null ? [new KeyRevoked(reason)] : [];
}
