using Calibration.Scheduling.Channels;
using Calibration.Scheduling.Labs;
using FluentValidation;
using Grpc.Core;
using Marten;

namespace Calibration.Scheduling.CustomerLinks;

internal sealed class CreateOrderLinkValidator : AbstractValidator<CreateOrderLinkRequest>
{
    public CreateOrderLinkValidator() =>
        RuleFor(request => request.Days)
            .InclusiveBetween(1, OrderLinkBook.MostDays)
            .Because(Texts.Get("link.days", OrderLinkBook.MostDays))
            .When(request => request.HasDays);
}

/// <summary>What staff do with links. What a customer sees, and the e-mail, are in files of their own.</summary>
internal sealed partial class CustomerNewsApi(
    Journal journal,
    Peers peers,
    OrderLinkBook links,
    LabBook labs,
    Mailer mailer,
    CustomerPost post
) : CustomerNewsService.CustomerNewsServiceBase
{
    public override async Task<OrderLink> CreateOrderLink(CreateOrderLinkRequest request, ServerCallContext context)
    {
        var days = request.HasDays ? request.Days : OrderLinkBook.UsualDays;
        var made = await journal.WriteAsync(
            context,
            request,
            prepare: () => OrderAsync(context.Caller().Lab, request.OrderId),
            decide: (work, order) => Task.FromResult(links.Make(work, order.Id, days))
        );
        return await links.WithAddressAsync(context.LabId(), made);
    }

    public override async Task<ListOrderLinksResponse> ListOrderLinks(
        ListOrderLinksRequest request,
        ServerCallContext context
    )
    {
        var id = (await OrderAsync(context.Caller().Lab, request.OrderId)).Id;
        await using var session = journal.Query(context.LabId());
        var all = await session
            .Query<OrderLinkState>()
            .Where(row => row.OrderId == id)
            .OrderBySql("d.id desc")
            .ToListAsync();
        var list = new ListOrderLinksResponse();
        foreach (var row in all.Where(row => row.OpensAt(journal.Now)))
        {
            list.Links.Add(await links.WithAddressAsync(row.LabId, row.Link));
        }

        return list;
    }

    public override Task<OrderLink> RevokeOrderLink(RevokeOrderLinkRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            var stream = await work.LoadAsync<OrderLinkState>(request.LinkId);
            var link = stream.State.OrRefuse(() => Refuse.NotFound("linkId", "link_not_found")).Link;
            stream.Append(link.Revoked ? [] : [new OrderLinkRevoked()]);
            return stream.State!.Link;
        });

    private Task<Order> OrderAsync(Lab lab, string id) =>
        peers.AskAsync(ServiceNames.Registry, lab, invoker =>
            new OrderService.OrderServiceClient(invoker).GetOrderAsync(new() { OrderId = id })
        );
}
