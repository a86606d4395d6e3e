using Calibration.Registry.Entries;
using Google.Protobuf;
using Grpc.Core;

namespace Calibration.Registry.Orders;

internal sealed partial class OrdersApi(Journal journal) : OrderService.OrderServiceBase
{
    public override async Task<Order> GetOrder(GetOrderRequest request, ServerCallContext context)
    {
        await using var session = journal.Query(context.LabId());
        return (await session.RequireOrderAsync(request.OrderId)).ToMessage(context.Today(journal));
    }

    public override async Task<OrderCodeMatch> FindOrderCode(FindOrderCodeRequest request, ServerCallContext context)
    {
        await using var session = journal.Query(context.LabId());
        var (code, today) = (Register.Key(request.Code), context.Today(journal));
        if (await session.FindOrderAsync(code) is { } whole)
        {
            return new() { Order = whole.ToMessage(today) };
        }

        var order = await session.FindOrderAsync(code[..Math.Max(code.LastIndexOf('-'), 0)]);
        var item = order?.Items.FirstOrDefault(item => item.IsCalled(code));
        return item is null ? new() : new() { Order = order!.ToMessage(today), ItemId = item.Id };
    }

    /// <param name="name">The order's id or number.</param>
    private static async Task<Loaded<OrderState>> OpenAsync(UnitOfWork work, string name) =>
        await work.LockOrderAsync((await work.Session.RequireOrderAsync(name)).Id);

    private Task<Order> ChangeAsync(
        ServerCallContext context,
        IMessage request,
        string name,
        Func<OrderState, DateOnly, IReadOnlyList<object>> decide
    ) => journal.WriteAsync(context, request, async work =>
        {
            var (order, today) = (await OpenAsync(work, name), context.Today(journal));
            return await work.SaveAsync(order, decide(order.State!, today), today);
        });
}
