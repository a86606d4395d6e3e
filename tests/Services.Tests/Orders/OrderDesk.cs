using Calibration.Contracts.Client;
using Calibration.Contracts.V1;

namespace Calibration.Services.Tests.Orders;

/// <summary>A lab's reception, through the public API.</summary>
internal static class OrderDesk
{
    public static string NewId => CalibrationClient.NewRequestId();

    public static OrderService.OrderServiceClient Reception(this TestLab lab) => lab[Role.Receptionist].Client.Orders;

    public static NewOrderItem NewItem(string serial) =>
        new()
        {
            Instrument = new()
            {
                Device = new() { Name = "压力变送器", Serial = serial },
                Procedure = "JJG 882-2019",
            },
        };

    public static CreateOrderRequest Request(string customer, params IEnumerable<NewOrderItem> items) =>
        new()
        {
            RequestId = NewId,
            Details = new() { Client = new() { Name = customer } },
            Items = { items },
        };

    public static Task<Order> UntilAsync(this TestLab lab, Order order, OrderItem.Types.State first) =>
        Eventually.ReadAsync(
            async () => await lab.Reception().GetOrderAsync(new() { OrderId = order.Number }),
            read => read.Items[0].State == first
        );
}
