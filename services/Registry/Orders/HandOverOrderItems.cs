using Calibration.Contracts.Api;
using Calibration.Registry.Entries;
using FluentValidation;
using Grpc.Core;
using ItemStage = Calibration.Contracts.V1.OrderItem.Types.State;

namespace Calibration.Registry.Orders;

internal sealed class HandOverOrderItemsValidator : AbstractValidator<HandOverOrderItemsRequest>
{
    public HandOverOrderItemsValidator()
    {
        RuleFor(request => request.Certificates)
            .Must((request, certificates) => certificates || request.Instruments)
            .Because(Texts.Get("fault.order_hand_over_what"));
        RuleFor(request => request.Handover).SetValidator(new HandoverValidator());
    }
}

internal static class HandOverOrderItemsDecision
{
    /// <summary>What has gone already keeps its first hand-over.</summary>
    public static IReadOnlyList<object> Decide(HandOverOrderItemsRequest request, OrderState order, DateOnly today)
    {
        var items = order.Chosen(request.ItemIds, item => item.Stage == ItemStage.Ready);
        var instruments = items.FindAll(item => request.Instruments && !item.HasInstrumentLeft);
        var certificates = items.FindAll(item => request.Certificates && !item.HasCertificateLeft);
        instruments.RefuseAny(item => item.Stage is not (ItemStage.Ready or ItemStage.InReview), "order_item_not_done");
        certificates.RefuseAny(item => item.Stage != ItemStage.Ready, "order_item_no_document");

        var handover = Completed(request.Handover, order, today);
        var events = new List<object>();
        if (instruments.Count > 0)
        {
            events.Add(new OrderInstrumentsHandedOver(instruments.SlipNumbers(), handover));
        }

        if (certificates.Count > 0)
        {
            events.Add(new OrderCertificatesHandedOver(certificates.SlipNumbers(), handover));
        }

        return events;
    }

    /// <summary>A hand-over with its blanks filled in. Who made it is the actor of its event.</summary>
    public static Handover Completed(Handover? given, OrderState order, DateOnly today)
    {
        var handover = given?.Clone() ?? new();
        handover.Date = handover.Date.Or(today.Iso());
        handover.Recipient = handover.Recipient.Or(order.Details.Client.Contact?.Name ?? "");
        if (handover.Method == Handover.Types.Method.Unspecified)
        {
            handover.Method = Handover.Types.Method.ByHand;
        }

        Register.RefuseFuture(handover.Date, "handover.date", today);
        if (handover.Date.Day() < order.ReceivedOn.Day())
        {
            throw Refuse.Invalid("handover.date", "order_before_receipt", order.ReceivedOn);
        }

        return handover;
    }
}

internal sealed partial class OrdersApi
{
    public override Task<Order> HandOverOrderItems(HandOverOrderItemsRequest request, ServerCallContext context) =>
        ChangeAsync(context, request, request.OrderId, (order, today) =>
            HandOverOrderItemsDecision.Decide(request, order, today)
        );
}
