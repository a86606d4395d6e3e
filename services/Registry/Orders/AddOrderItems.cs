using Calibration.Registry.Entries;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.Orders;

internal sealed class AddOrderItemsValidator : AbstractValidator<AddOrderItemsRequest>
{
    public AddOrderItemsValidator()
    {
        RuleFor(request => request.Items).Required();
        RuleForEach(request => request.Items).SetValidator(new NewOrderItemValidator());
    }
}

internal sealed partial class OrdersApi
{
    public override Task<Order> AddOrderItems(AddOrderItemsRequest request, ServerCallContext context) =>
        journal.WriteAsync(
            context,
            request,
            () => ProceduresAsync(context),
            async (work, procedures) =>
            {
                await work.LockRegisterAsync();
                var (order, today) = (await OpenAsync(work, request.OrderId), context.Today(journal));
                if (order.State!.Stage is Order.Types.State.Completed or Order.Types.State.Cancelled)
                {
                    throw Refuse.Precondition("orderId", "order_closed", order.State.Number);
                }

                var received = await OrderIntake.ReceiveAsync(work, order.State, request.Items, procedures, today);
                return await work.SaveAsync(order, received, today);
            }
        );
}
