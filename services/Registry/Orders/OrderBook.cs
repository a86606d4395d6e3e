using Calibration.Registry.Entries;
using Marten;
using Marten.Linq.MatchesSql;

namespace Calibration.Registry.Orders;

/// <summary>Takes part in the write that makes an order ready. That happens again when a certificate is replaced.</summary>
internal interface IOrderReadyHandler
{
    Task HandleAsync(Order order, Loaded<OrderState> stream, UnitOfWork work);
}

/// <summary>What an order asks of the work on one of its instruments.</summary>
/// <param name="Procedure">Empty if neither the order nor the register names one.</param>
internal sealed record OpenOrderItem(
    string OrderId,
    string OrderNumber,
    string ItemId,
    string ReceivedOn,
    string CertificateName,
    string CertificateAddress,
    string Procedure,
    bool WantsConclusion,
    bool WantsDueDate,
    bool Mandatory,
    bool OnSite
);

/// <summary>Finds and writes orders.</summary>
internal static class OrderBook
{
    private static readonly IReadOnlyList<IOrderReadyHandler> ReadyHandlers = new ServiceIdentity(
        ServiceNames.Registry,
        typeof(OrderBook).Assembly
    ).Create<IOrderReadyHandler>();

    /// <summary>The orders that have any of these instruments, newest first.</summary>
    public static Task<IReadOnlyList<OrderState>> OrdersWithAsync(
        this IQuerySession session,
        params IEnumerable<string> instrumentIds
    ) => session.Query<OrderState>().With(instrumentIds).OrderBySql("d.id desc").ToListAsync();

    public static IQueryable<OrderState> With(
        this IQueryable<OrderState> orders,
        params IEnumerable<string> instrumentIds
    )
    {
        string[] ids = [.. instrumentIds];
        return orders.Where(order => order.MatchesSql("d.instrument_ids && ?", (object)ids));
    }

    /// <summary>The item for which the lab still owes an instrument a document; null if there is none.</summary>
    /// <param name="itemId">If given, it must be such an item's id or slip number.</param>
    /// <param name="anyStage">True to take the item that is named even if it is done, as for a record that is corrected.</param>
    public static async Task<OpenOrderItem?> OpenItemAsync(
        this IQuerySession session,
        string instrumentId,
        string itemId = "",
        bool anyStage = false
    )
    {
        var (order, item) = (await session.OrdersWithAsync(instrumentId))
            .ItemsOf(instrumentId)
            .FirstOrDefault(found =>
                itemId.Length == 0 ? found.Item.IsOpen : found.Item.IsCalled(itemId) && (anyStage || found.Item.IsOpen)
            );
        if (item is null && itemId.Length > 0)
        {
            throw Refuse.Precondition("orderItemId", "order_item_not_open");
        }

        if (item is null)
        {
            return null;
        }

        var details = order.Details;
        return new(
            order.Id,
            order.Number,
            item.Id,
            details.ReceivedOn,
            details.CertificateName.Or(details.Client.Name),
            details.CertificateAddress.Or(details.Client.Address),
            item.Details.Procedure,
            details.WantsConclusion,
            details.WantsDueDate,
            item.Details.Mandatory,
            details.OnSite
        );
    }

    public static IEnumerable<(OrderState Order, OrderItemState Item)> ItemsOf(
        this IEnumerable<OrderState> orders,
        string instrumentId
    ) =>
        orders.SelectMany(order =>
            order.Items.Where(item => item.Receipt.InstrumentId == instrumentId).Select(item => (order, item))
        );

    /// <summary>The order with this id or number; null if there is none.</summary>
    public static async Task<OrderState?> FindOrderAsync(this IQuerySession session, string name)
    {
        var key = Register.Key(name);
        return await session
            .Query<OrderState>()
            .FirstOrDefaultAsync(order => order.Id == name || order.NumberKey == key);
    }

    public static async Task<OrderState> RequireOrderAsync(this IQuerySession session, string name) =>
        (await session.FindOrderAsync(name)).OrThrow(() => Refuse.NotFound("orderId", "no_such_order", name));

    /// <summary>An order's stream, under its lock: the facts of a batch all come at once.</summary>
    public static async Task<Loaded<OrderState>> LockOrderAsync(this UnitOfWork work, string id)
    {
        await work.LockAsync(id);
        return await work.LoadAsync<OrderState>(id);
    }

    /// <summary>The items that a request names or, if it names none, those that suit it. There must be some.</summary>
    public static List<OrderItemState> Chosen(
        this OrderState order,
        IReadOnlyList<string> names,
        Func<OrderItemState, bool> suits
    )
    {
        List<OrderItemState> items =
            names.Count == 0
                ? [.. order.Items.Where(suits)]
                : [.. names.Select(name => order.Item(name, "itemIds")).DistinctBy(item => item.Id)];
        if (items.Count == 0)
        {
            throw Refuse.Precondition("itemIds", "order_has_no_such_items", order.Number);
        }

        return items;
    }

    public static OrderItemState Item(this OrderState order, string name, string field) =>
        order
            .Items.FirstOrDefault(item => item.IsCalled(name))
            .OrThrow(() => Refuse.NotFound(field, "no_such_order_item", name, order.Number));

    /// <summary>Refuses the first item whose stage does not allow what was asked.</summary>
    public static void RefuseAny(this IEnumerable<OrderItemState> items, Func<OrderItemState, bool> isUnfit, string key)
    {
        if (items.FirstOrDefault(isUnfit) is { } item)
        {
            throw Refuse.Precondition("itemIds", key, item.SlipNumber, Texts.Get("order.item_stage." + item.Stage));
        }
    }

    public static List<string> SlipNumbers(this IEnumerable<OrderItemState> items) =>
        [.. items.Select(item => item.SlipNumber)];

    /// <summary>Appends the events, and tells the handlers if they make the order ready.</summary>
    public static async Task<Order> SaveAsync(
        this UnitOfWork work,
        Loaded<OrderState> stream,
        IEnumerable<object> events,
        DateOnly today
    )
    {
        var before = stream.State?.Stage;
        stream.Append(events);
        var order = stream.State!.ToMessage(today);
        if (order.State == Order.Types.State.Ready && before != order.State)
        {
            foreach (var handler in ReadyHandlers)
            {
                await handler.HandleAsync(order, stream, work);
            }
        }

        return order;
    }
}
