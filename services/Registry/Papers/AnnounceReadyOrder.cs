using Calibration.Registry.Orders;

namespace Calibration.Registry.Papers;

/// <summary>Lets Scheduling tell the customer.</summary>
internal sealed class AnnounceReadyOrder : IOrderReadyHandler
{
    public Task HandleAsync(Order order, Loaded<OrderState> stream, UnitOfWork work)
    {
        work.Publish(new OrderBecameReady { Origin = stream.Origin(), Order = order });
        return Task.CompletedTask;
    }
}
