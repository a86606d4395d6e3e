using Calibration.Contracts.Api;
using Calibration.Contracts.V1;
using Calibration.Portal.Instruments;
using Calibration.Portal.Register;
using Calibration.Portal.Requests;
using Microsoft.AspNetCore.Components;
using ItemStage = Calibration.Contracts.V1.OrderItem.Types.State;

namespace Calibration.Portal.Orders;

public sealed partial class OrderPage
{
    private readonly HashSet<string> chosen = [];
    private Order order = new();
    private RegisterHistory history = new();
    private List<Choice> options = [];
    private (string? Item, int Changes) ticksFor;

    /// <summary>The order's id or number.</summary>
    [Parameter]
    public string Id { get; set; } = "";

    /// <summary>The item that a scanned label stands for. It is shown first, and chosen.</summary>
    [SupplyParameterFromQuery]
    public string? Item { get; set; }

    private bool Receives => Visit.Has(Role.Receptionist, Role.Registrar);

    /// <summary>The items that are ticked or, if none is, all.</summary>
    private IEnumerable<OrderItem> Meant => order.Items.Where(item => chosen.Count == 0 || chosen.Contains(item.Id));

    private string Terms =>
        Wording.Joined(
            T(order.Details.OnSite ? "order.on_site" : "order.sent_in"),
            order.Details.WantsConclusion ? T("order.wants_conclusion") : "",
            order.Details.WantsDueDate ? T("order.wants_due_date") : ""
        );

    protected override async Task LoadAsync()
    {
        order = await Api.Orders.GetOrderAsync(new() { OrderId = Id });
        history = await Api.Register.GetRegisterHistoryAsync(new() { Id = order.Id });

        // Ticks that stayed after a change would narrow the next one unnoticed.
        if (ticksFor != (Item, Changes))
        {
            ticksFor = (Item, Changes);
            chosen.Clear();
            chosen.UnionWith(Item is null ? [] : [Item]);
        }

        chosen.IntersectWith(order.Items.Select(item => item.Id));
    }

    // A failed look leaves the page, and any open dialog, as they are.
    private async Task FollowAsync() =>
        await AttemptAsync(async () =>
        {
            if ((await Api.Orders.GetOrderAsync(new() { OrderId = Id })).Version != order.Version)
            {
                await LoadAsync();
                StateHasChanged();
            }
        });

    // An instrument goes ahead of its certificate only if it is ticked.
    private bool MayGo(OrderItem item) =>
        item.State == ItemStage.Ready
        || (
            chosen.Count > 0 && !order.Details.OnSite && item is { State: ItemStage.InReview, InstrumentHandover: null }
        );

    private IEnumerable<string> Ids(Func<OrderItem, bool> suits) => Meant.Where(suits).Select(item => item.Id);

    private Handover NewHandover() =>
        new()
        {
            Method = Handover.Types.Method.ByHand,
            Recipient = order.Details.Client.Contact?.Name ?? "",
            Date = Visit.Today.Iso(),
        };

    private void Revise() =>
        Edit(
            "order.revise",
            new ReviseOrderRequest
            {
                OrderId = order.Id,
                Details = order.Details.Clone(),
                ExpectedVersion = order.Version,
            },
            request => Api.Orders.ReviseOrderAsync(request)
        );

    private async Task ReviseItemAsync(OrderItem item) =>
        await TryAsync(async () =>
        {
            options =
            [
                .. (await Api.InstrumentProceduresAsync()).Select(known => new Choice(known.Info.Id, T(known.Label))),
            ];
            var details = new OrderItemDetails(item.Details) { Service = OrderItemDetails.Types.Service.Unspecified };
            Edit(
                "order.revise_item",
                new ReviseOrderItemRequest
                {
                    OrderId = order.Id,
                    ItemId = item.Id,
                    Details = details,
                },
                request => Api.Orders.ReviseOrderItemAsync(request)
            );
        });

    private async Task AssignAsync() =>
        await TryAsync(async () =>
        {
            var verifiers = (await Api.Orders.ListOrderAssigneesAsync(new())).Assignees;
            options = [.. verifiers.Select(verifier => new Choice(verifier.Id, verifier.Name))];
            Edit(
                "order.assign",
                new AssignOrderItemsRequest { OrderId = order.Id, ItemIds = { Ids(OrderProgress.NeedsVerifier) } },
                request => Api.Orders.AssignOrderItemsAsync(request)
            );
        });

    private void HandOver() =>
        Edit(
            "order.hand_over",
            new HandOverOrderItemsRequest
            {
                OrderId = order.Id,
                ItemIds = { Ids(MayGo) },
                Instruments = !order.Details.OnSite,
                Certificates = Meant.Where(MayGo).All(item => item.State == ItemStage.Ready),
                Handover = NewHandover(),
            },
            request => Api.Orders.HandOverOrderItemsAsync(request)
        );

    private void Close(ItemStage stage) =>
        Edit(
            stage == ItemStage.Returned ? "order.return" : "order.cancel",
            new CloseOrderItemsRequest
            {
                OrderId = order.Id,
                ItemIds = { Ids(item => item.State == ItemStage.Received) },
                State = stage,
                Handover = stage == ItemStage.Returned && !order.Details.OnSite ? NewHandover() : null,
            },
            request => Api.Orders.CloseOrderItemsAsync(request),
            danger: true
        );
}
