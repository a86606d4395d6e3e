using FluentValidation;

namespace Calibration.Registry.Identity.Keys;

internal sealed class RevokeKeyValidator : AbstractValidator<RevokeKeyRequest>
{
    public RevokeKeyValidator() => RuleFor(request => request.Reason).Reason();
}

/// <summary>Ends keys for good. The first revocation stands.</summary>
internal static class KeyRevocation
{
    public static async Task<IntegrationKey> RevokeAsync(UnitOfWork work, Caller caller, RevokeKeyRequest request)
    {
        var key = await work.LoadAsync<KeyState>(request.KeyId);
        var own = caller.KeyId.Length > 0 ? key.Id == caller.KeyId : key.State?.Issue.PersonId == caller.PersonId;
        if (key.State is null || !(own || caller.Roles.Contains(Role.Administrator)))
        {
            throw Refuse.NotFound("keyId", "no_such_key");
        }

        Revoke(key, request.Reason);
        return key.State.ToMessage();
    }

    public static async Task RevokeAllAsync(UnitOfWork work, string lab, string personId, string? reason)
    {
        foreach (var id in await work.Session.ForTenant(lab).KeysOfAsync(personId))
        {
            Revoke(await work.LoadAsync<KeyState>(id, lab), reason);
        }
    }

    private static void Revoke(Loaded<KeyState> key, string? reason) =>
        key.Append(key.State!.Revoked is null ? [new KeyRevoked(reason)] : []);
}
