using Google.Protobuf.WellKnownTypes;
using Marten;
using Microsoft.Extensions.DependencyInjection;

namespace Calibration.Scheduling.CustomerLinks;

/// <param name="CodeSha256">That of the secret part of its address.</param>
/// <param name="Recipient">The e-mail address for which it was made; empty if staff pass it on themselves.</param>
[Event("order_link_created")]
public sealed record OrderLinkCreated(string OrderId, string CodeSha256, DateTimeOffset ExpireTime, string Recipient);

[Event("order_link_revoked")]
public sealed record OrderLinkRevoked;

/// <summary>A customer's link to one order, without its address.</summary>
public sealed record OrderLinkState(string Id, string LabId, string CodeHash, OrderLink Link) : IState<OrderLinkState>
{
    public string OrderId => Link.OrderId;

    public static OrderLinkState? After(OrderLinkState? state, EventEnvelope envelope) =>
        envelope.Data switch
        {
            OrderLinkCreated created => new(
                envelope.StreamId,
                envelope.Lab,
                created.CodeSha256,
                new()
                {
                    Id = envelope.StreamId,
                    OrderId = created.OrderId,
                    ExpireTime = created.ExpireTime.ToTimestamp(),
                    Recipient = created.Recipient,
                }
            ),
            OrderLinkRevoked => state! with { Link = new(state.Link) { Revoked = true } },
            _ => state,
        };

    public bool OpensAt(DateTimeOffset now) => !Link.Revoked && now < Link.ExpireTime.ToDateTimeOffset();
}

internal sealed class OrderLinksModule : IServiceModule
{
    public void Register(IServiceCollection services) => services.AddSingleton<OrderLinkBook>();

    public void Configure(StoreOptions store)
    {
        store.Snapshot<OrderLinkState>("order_link", typeof(OrderLinkCreated), typeof(OrderLinkRevoked));
        store.Indexes<OrderLinkState>("CodeHash", "Lab OrderId");
    }
}
