using Calibration.Contracts.Api;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Demo;

/// <summary>The orders that make the demonstration's lab look lived in.</summary>
internal sealed class DemoOrders(DemoLab lab, DemoRun demo, CancellationToken cancellation)
{
    private const int PromisedDays = 14;

    private OrderService.OrderServiceClient Reception => lab.Accounts[Role.Receptionist].Client.Orders;

    /// <summary>An order for the instruments of some records, which the first one's customer brought. Their work follows by itself.</summary>
    public async Task<Order> ReceiveAsync(IReadOnlyList<Record> records)
    {
        var request = new CreateOrderRequest
        {
            RequestId = CalibrationClient.NewRequestId(),
            AssigneeId = lab.Accounts[Role.Verifier].Person.Id,
            Details = new()
            {
                ReceivedOn = records[0].ReceivedOn,
                PromisedOn = CivilDates.Parse(records[0].ReceivedOn)!.Value.AddDays(PromisedDays).Iso(),
            },
        };
        foreach (var record in records)
        {
            var registered = await demo.RegisterAsync(record);
            request.Details.CustomerId = registered.CustomerId;
            request.Items.Add(
                new NewOrderItem
                {
                    InstrumentId = registered.InstrumentId,
                    Details = new() { Condition = "外观完好", Shelf = "A1" },
                }
            );
        }

        return await Reception.CreateOrderAsync(request, cancellationToken: cancellation);
    }

    /// <summary>Hands over an order's instruments and certificates, once the register has heard that they are ready.</summary>
    public async Task HandOverAsync(Order order)
    {
        for (var tries = 0; tries < 300 && order.State != Order.Types.State.Ready; tries++)
        {
            await Task.Delay(100, cancellation);
            order = await Reception.GetOrderAsync(new() { OrderId = order.Id }, cancellationToken: cancellation);
        }

        var request = new HandOverOrderItemsRequest
        {
            RequestId = CalibrationClient.NewRequestId(),
            OrderId = order.Id,
            ItemIds = { order.Items.Select(item => item.Id) },
            Instruments = true,
            Certificates = true,
            Handover = new() { Method = Handover.Types.Method.ByHand, Recipient = "客户经办人" },
        };
        await Reception.HandOverOrderItemsAsync(request, cancellationToken: cancellation);
    }

    /// <summary>Leaves one order that waits to be opened as a batch, and one that was cancelled.</summary>
    public async Task LeaveWaitingAsync(Record example)
    {
        await ReceiveAsync([.. Enumerable.Range(101, 6).Select(number => DemoRun.Copy(example, number))]);
        var order = await ReceiveAsync([DemoRun.Copy(example, 201)]);
        var request = new CloseOrderItemsRequest
        {
            RequestId = CalibrationClient.NewRequestId(),
            OrderId = order.Id,
            ItemIds = { order.Items[0].Id },
            State = OrderItem.Types.State.Cancelled,
            Reason = "客户撤回",
        };
        await Reception.CloseOrderItemsAsync(request, cancellationToken: cancellation);
    }
}
