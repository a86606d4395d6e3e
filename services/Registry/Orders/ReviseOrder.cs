using Calibration.Registry.Entries;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.Orders;

internal sealed class ReviseOrderValidator : AbstractValidator<ReviseOrderRequest>
{
    public ReviseOrderValidator()
    {
        RuleFor(request => request.Details).Required().SetValidator(new OrderDetailsValidator());
        RuleFor(request => request.Reason).AtMost(RequestLimits.ReasonLength);
    }
}

internal static class ReviseOrderDecision
{
    public static IReadOnlyList<object> Decide(ReviseOrderRequest request, OrderState order, DateOnly today)
    {
        Register.RequireVersion(order.Revision, request.HasExpectedVersion ? request.ExpectedVersion : null);
        var (given, client) = (request.Details, request.Details.Client ?? order.Details.Client);
        if (given.CustomerId.Or(order.CustomerId) != order.CustomerId)
        {
            throw Refuse.Invalid("details.customerId", "order_customer_stays");
        }

        var details = new OrderDetails(given)
        {
            CustomerId = order.CustomerId,
            ReceivedOn = given.ReceivedOn.Or(order.ReceivedOn),
            Client = new(client) { Name = client.Name.Or(order.ClientName).Trim() },
        };
        CreateOrderDecision.CheckDates(details, today);
        return details.Says(order.Details) ? [] : [new OrderRevised(details, request.Reason)];
    }
}

internal sealed partial class OrdersApi
{
    public override Task<Order> ReviseOrder(ReviseOrderRequest request, ServerCallContext context) =>
        ChangeAsync(context, request, request.OrderId, (order, today) =>
            ReviseOrderDecision.Decide(request, order, today)
        );
}
