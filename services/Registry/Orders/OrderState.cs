using System.Text.Json.Serialization;
using Calibration.Registry.Entries;
using Marten;
using ItemStage = Calibration.Contracts.V1.OrderItem.Types.State;
using OrderStage = Calibration.Contracts.V1.Order.Types.State;

namespace Calibration.Registry.Orders;

/// <summary>An order. The properties that follow from the others are stored too, for lists to filter and sort by.</summary>
public sealed record OrderState(
    string Id,
    long Revision,
    string Number,
    OrderDetails Details,
    Actor ReceivedBy,
    IReadOnlyList<OrderItemState> Items
) : IState<OrderState>, ISearchable
{
    public string NumberKey => Register.Key(Number);

    public string CustomerId => Details.CustomerId;

    public string ClientName => Details.Client.Name;

    public string ReceivedOn => Details.ReceivedOn;

    public string PromisedOn => Details.PromisedOn;

    /// <summary>The number of its <see cref="Stage"/>.</summary>
    public int StageNumber => (int)Stage;

    public string[] InstrumentIds => [.. Items.Select(item => item.Receipt.InstrumentId).Distinct()];

    /// <summary>The verifiers who have something to do, and an empty id if an item waits for one.</summary>
    public string[] AssigneeIds =>
        [.. Items.Where(item => item.NeedsVerifier).Select(item => item.Assignee?.Id ?? "").Distinct()];

    public string SearchText =>
        Search.Text([
            Number,
            ClientName,
            Details.CertificateName,
            Details.Client.Contact?.Name,
            .. Items.SelectMany(item =>
                new[] { item.SlipNumber, item.Receipt.Device.Serial, item.Receipt.AssetNumber }
            ),
        ]);

    [JsonIgnore]
    public string[] Grams => Search.Grams(SearchText);

    [JsonIgnore]
    public OrderStage Stage
    {
        get
        {
            var stages = Items.Select(item => item.Stage).ToHashSet();
            stages.Remove(ItemStage.Cancelled);
            if (stages.Count == 0)
            {
                return OrderStage.Cancelled;
            }

            if (!Items.Any(item => item.IsOpen))
            {
                return stages.Contains(ItemStage.Ready) ? OrderStage.Ready : OrderStage.Completed;
            }

            stages.Remove(ItemStage.Returned);
            return stages.SetEquals([ItemStage.Received]) ? OrderStage.Received : OrderStage.InProgress;
        }
    }

    public static OrderState? After(OrderState? state, EventEnvelope envelope)
    {
        if (envelope.Data is OrderReceived received)
        {
            return new(envelope.StreamId, envelope.Version, received.Number, received.Details, envelope.Actor, []);
        }

        return state?.Changed(envelope) is { } next ? next with { Revision = envelope.Version } : null;
    }

    public Order ToMessage(DateOnly today) =>
        new()
        {
            Id = Id,
            Version = Revision,
            Number = Number,
            Details = Details,
            Items = { Items.Select(item => item.ToMessage()) },
            State = Stage,
            Late = PromisedOn.Day() < today && Items.Any(item => item.IsOpen),
            ReceivedBy = ReceivedBy,
        };

    private static Handover? Signed(Handover? handover, EventEnvelope envelope) =>
        handover is null ? null : new(handover) { By = envelope.Actor };

    private OrderState Changed(EventEnvelope envelope) =>
        envelope.Data switch
        {
            OrderRevised revised => this with
            {
                Details = revised.Details,
                Items = [.. Items.Select(item => item with { OnSite = revised.Details.OnSite })],
            },
            OrderItemReceived added => this with
            {
                Items = [.. Items, new(added, envelope.Time, added.Details) { OnSite = Details.OnSite }],
            },
            OrderItemRevised revised => Each([revised.SlipNumber], item => item with { Details = revised.Details }),
            OrderItemsAssigned given => Each(given.SlipNumbers, item => item with { Assignee = given.Assignee }),
            OrderWorkNoted noted => Each([noted.SlipNumber], item => item.With(noted)),
            OrderDocumentNoted noted => Each([noted.SlipNumber], item => item.With(noted)),
            OrderInstrumentsHandedOver gone => Each(gone.SlipNumbers, item =>
                item with
                {
                    InstrumentHandover = Signed(gone.Handover, envelope),
                }
            ),
            OrderCertificatesHandedOver gone => Each(gone.SlipNumbers, item =>
                item with
                {
                    CertificateHandover = Signed(gone.Handover, envelope),
                    HandedDocumentId = item.Document!.DocumentId,
                }
            ),
            OrderItemsReturned returned => Each(returned.SlipNumbers, item =>
                item with
                {
                    ClosedAs = ItemStage.Returned,
                    ClosingReason = returned.Reason,
                    InstrumentHandover = item.InstrumentHandover ?? Signed(returned.Handover, envelope),
                }
            ),
            OrderItemsCancelled cancelled => Each(cancelled.SlipNumbers, item =>
                item with
                {
                    ClosedAs = ItemStage.Cancelled,
                    ClosingReason = cancelled.Reason,
                }
            ),
            _ => this,
        };

    private OrderState Each(IReadOnlyList<string> slipNumbers, Func<OrderItemState, OrderItemState> change) =>
        this with
        {
            Items = [.. Items.Select(item => slipNumbers.Contains(item.SlipNumber) ? change(item) : item)],
        };
}

internal sealed class OrdersModule : IServiceModule
{
    public void Configure(StoreOptions store)
    {
        store
            .Snapshot<OrderState>(
                "orders",
                typeof(OrderReceived),
                typeof(OrderRevised),
                typeof(OrderItemReceived),
                typeof(OrderItemRevised),
                typeof(OrderItemsAssigned),
                typeof(OrderWorkNoted),
                typeof(OrderDocumentNoted),
                typeof(OrderInstrumentsHandedOver),
                typeof(OrderCertificatesHandedOver),
                typeof(OrderItemsReturned),
                typeof(OrderItemsCancelled)
            )
            .Duplicate(order => order.Grams, "text[]", configure: Search.Index)
            .Duplicate(order => order.InstrumentIds, "text[]", configure: Search.Index);
        store.Indexes<OrderState>("Lab NumberKey", "Lab CustomerId", "Lab StageNumber", "Lab ReceivedOn");
    }
}
