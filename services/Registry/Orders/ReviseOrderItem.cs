using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.Orders;

internal sealed class ReviseOrderItemValidator : AbstractValidator<ReviseOrderItemRequest>
{
    public ReviseOrderItemValidator() =>
        RuleFor(request => request.Details).Required().SetValidator(new OrderItemDetailsValidator());
}

internal static class ReviseOrderItemDecision
{
    public static IReadOnlyList<object> Decide(
        OrderItemDetails given,
        OrderItemState item,
        InstrumentDetails instrument,
        KnownProcedures procedures
    )
    {
        var details = OrderIntake.Completed(given, instrument, procedures, "details");
        var changesWork = (details.Procedure, details.Service) != (item.Details.Procedure, item.Details.Service);
        if (changesWork && item.Stage != OrderItem.Types.State.Received)
        {
            throw Refuse.Precondition("details.procedure", "order_work_begun", item.SlipNumber);
        }

        return details.Says(item.Details) ? [] : [new OrderItemRevised(item.SlipNumber, details)];
    }
}

internal sealed partial class OrdersApi
{
    public override Task<Order> ReviseOrderItem(ReviseOrderItemRequest request, ServerCallContext context) =>
        journal.WriteAsync(
            context,
            request,
            () => ProceduresAsync(context),
            async (work, procedures) =>
            {
                var order = await OpenAsync(work, request.OrderId);
                var item = order.State!.Item(request.ItemId, "itemId");
                var instrument = await work.Session.RequireAsync<InstrumentState>(item.Receipt.InstrumentId, "itemId");
                var events = ReviseOrderItemDecision.Decide(request.Details, item, instrument.Details, procedures);
                return await work.SaveAsync(order, events, context.Today(journal));
            }
        );
}
