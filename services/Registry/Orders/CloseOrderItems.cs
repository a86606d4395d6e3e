using FluentValidation;
using Grpc.Core;
using ItemStage = Calibration.Contracts.V1.OrderItem.Types.State;

namespace Calibration.Registry.Orders;

internal sealed class CloseOrderItemsValidator : AbstractValidator<CloseOrderItemsRequest>
{
    public CloseOrderItemsValidator()
    {
        RuleFor(request => request.State)
            .Must(state => state is ItemStage.Returned or ItemStage.Cancelled)
            .Because(Texts.Get("fault.order_closing"));
        RuleFor(request => request.Reason).Reason();
        RuleFor(request => request.Handover).SetValidator(new HandoverValidator());
    }
}

internal static class CloseOrderItemsDecision
{
    public static IReadOnlyList<object> Decide(CloseOrderItemsRequest request, OrderState order, DateOnly today)
    {
        var items = order.Chosen(request.ItemIds, item => item.IsOpen).FindAll(item => item.Stage != request.State);
        items.RefuseAny(item => !item.IsOpen, "order_item_not_closable");
        items.RefuseAny(item => item.Stage != ItemStage.Received, "order_item_in_work");
        if (items.Count == 0)
        {
            return [];
        }

        if (request.State == ItemStage.Cancelled)
        {
            return [new OrderItemsCancelled(items.SlipNumbers(), request.Reason)];
        }

        var handover = order.Details.OnSite
            ? null
            : HandOverOrderItemsDecision.Completed(request.Handover, order, today);
        return [new OrderItemsReturned(items.SlipNumbers(), request.Reason, handover)];
    }
}

internal sealed partial class OrdersApi
{
    public override Task<Order> CloseOrderItems(CloseOrderItemsRequest request, ServerCallContext context) =>
        ChangeAsync(context, request, request.OrderId, (order, today) =>
            CloseOrderItemsDecision.Decide(request, order, today)
        );
}
