using Google.Protobuf.WellKnownTypes;

namespace Calibration.Registry.Identity.Keys;

[Event("key_issued")]
public sealed record KeyIssued(
    string Name,
    string PersonId,
    string PersonName,
    IReadOnlyList<Role> Roles,
    DateTimeOffset Expiry
);

/// <param name="Reason">Absent if it ended because the member left the lab.</param>
[Event("key_revoked")]
public sealed record KeyRevoked(string? Reason);

/// <summary>An integration key, in its lab's tenant. Its token is signed, and so is kept nowhere.</summary>
public sealed record KeyState(
    string Id,
    KeyIssued Issue,
    Actor CreatedBy,
    DateTimeOffset Created,
    DateTimeOffset? Revoked = null,
    string? Reason = null
) : IState<KeyState>
{
    public static KeyState? After(KeyState? state, EventEnvelope envelope) =>
        (state, envelope.Data) switch
        {
            (_, KeyIssued issued) => new(envelope.StreamId, issued, envelope.Actor, envelope.Time),
            (not null, KeyRevoked revoked) => state with { Revoked = envelope.Time, Reason = revoked.Reason },
            _ => state,
        };

    public IntegrationKey ToMessage() =>
        new()
        {
            Id = Id,
            Name = Issue.Name,
            PersonId = Issue.PersonId,
            PersonName = Issue.PersonName,
            Roles = { Issue.Roles },
            ExpireTime = Issue.Expiry.ToTimestamp(),
            CreatedBy = CreatedBy,
            CreateTime = Created.ToTimestamp(),
            RevokeTime = Revoked?.ToTimestamp(),
            RevokeReason = Reason ?? "",
        };
}
