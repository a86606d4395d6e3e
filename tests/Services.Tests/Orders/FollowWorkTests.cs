using Calibration.Contracts.V1;
using Calibration.Registry.Imports;
using Calibration.Registry.Orders;
using ItemStage = Calibration.Contracts.V1.OrderItem.Types.State;

namespace Calibration.Services.Tests.Orders;

public sealed class FollowWorkTests
{
    private static readonly DateTimeOffset Receipt = new(2026, 3, 12, 9, 0, 0, TimeSpan.Zero);

    private static readonly Dictionary<string, WorkNews> Facts = new()
    {
        ["opened"] = News(1, OrderWorkStage.Open),
        ["submitted"] = News(10, OrderWorkStage.Submitted),
        ["returned"] = News(12, OrderWorkStage.Open),
        ["abandoned"] = News(13, OrderWorkStage.Ended),
        ["issued"] = News(12, OrderWorkStage.Submitted, "doc_1"),
        ["withdrawn"] = News(12, OrderWorkStage.Ended, "doc_1") with { Withdrawn = true },
        ["recalled"] = News(12, OrderWorkStage.Open, "doc_1") with { Withdrawn = true },
        ["resubmitted"] = News(20, OrderWorkStage.Submitted),
        ["replaced"] = News(22, OrderWorkStage.Submitted, "doc_2"),
        ["stray"] = News(1, OrderWorkStage.Open) with { VerificationId = "ver_2", ItemId = "itm_1" },
    };

    [Theory]
    [InlineData("opened submitted", ItemStage.InReview, "")]
    [InlineData("opened submitted returned", ItemStage.InWork, "")]
    [InlineData("opened submitted returned abandoned", ItemStage.Received, "")]
    [InlineData("opened submitted issued", ItemStage.Ready, "doc_1")]
    [InlineData("opened submitted issued withdrawn", ItemStage.Received, "")]
    [InlineData("opened submitted issued recalled", ItemStage.InWork, "")]
    [InlineData("opened submitted issued recalled resubmitted", ItemStage.InReview, "")]
    [InlineData("opened submitted issued recalled resubmitted replaced", ItemStage.Ready, "doc_2")]
    [InlineData("opened submitted stray", ItemStage.InReview, "")]
    public void An_item_ends_the_same_in_every_order_of_its_facts_and_a_repeat_adds_nothing(
        string story,
        ItemStage stage,
        string document
    )
    {
        foreach (var names in Permutations(story.Split(' ')))
        {
            var order = names.Aggregate(Received(), (state, name) => Hear(state, Facts[name]));

            var item = order.Items[0].ToMessage();
            Assert.Equal((stage, document), (item.State, item.DocumentId));
            Assert.All(names, name => Assert.Empty(FollowWorkDecision.Decide(Facts[name], order.Items[0])));
        }
    }

    [Fact]
    public void Work_of_an_earlier_visit_is_not_taken_for_the_items()
    {
        var (order, before) = (Received(), Receipt.AddDays(-1));

        Assert.Null(FollowWorkDecision.Owner(Facts["issued"] with { Time = before }, [order], null));
        Assert.Null(FollowWorkDecision.Owner(Facts["replaced"], [order], firstIssued: before));
        Assert.NotNull(FollowWorkDecision.Owner(Facts["issued"], [order], null));
    }

    [Fact]
    public void A_withdrawal_does_not_undo_a_hand_over_but_a_replacement_waits_for_its_own()
    {
        var ready = Hear(Received(), Facts["issued"]);
        var request = new HandOverOrderItemsRequest { Instruments = true, Certificates = true };
        var gone = ImportPlan.Preview(
            ready,
            ready.Id,
            HandOverOrderItemsDecision.Decide(request, ready, new(2026, 3, 13))
        );

        var recalled = Hear(gone, Facts["recalled"]);
        var replaced = Hear(recalled, Facts["replaced"]).Items[0].ToMessage();

        Assert.Equal(
            (Order.Types.State.Completed, true),
            (recalled.Stage, recalled.Items[0].ToMessage().DocumentWithdrawn)
        );
        Assert.Equal((ItemStage.Ready, "2026-03-13"), (replaced.State, replaced.InstrumentHandover.Date));
        Assert.Null(replaced.CertificateHandover);
    }

    [Fact]
    public void An_order_is_late_from_the_day_after_its_promise_until_its_work_is_done()
    {
        var order = Received();

        Assert.False(order.ToMessage(new(2026, 3, 20)).Late);
        Assert.True(order.ToMessage(new(2026, 3, 21)).Late);
        Assert.False(Hear(order, Facts["issued"]).ToMessage(new(2026, 3, 21)).Late);
    }

    private static WorkNews News(long version, OrderWorkStage stage, string? document = null) =>
        new("ver_1", "ins_1", version, stage, Receipt.AddHours(version))
        {
            Document = document is null ? null : new() { Id = document },
        };

    private static OrderState Received()
    {
        var details = new OrderDetails
        {
            Client = new(),
            ReceivedOn = "2026-03-12",
            PromisedOn = "2026-03-20",
        };
        var item = new OrderItemReceived("itm_1", "WT2026-0001-01", "ins_1", new(), "", new());
        return new("ord_1", 2, "WT2026-0001", details, new(), [new(item, Receipt, item.Details)]);
    }

    private static OrderState Hear(OrderState order, WorkNews news) =>
        FollowWorkDecision.Owner(news, [order], null) is var (_, item)
            ? ImportPlan.Preview(order, order.Id, FollowWorkDecision.Decide(news, item))
            : order;

    private static IEnumerable<string[]> Permutations(string[] names) =>
        names.Length == 1
            ? [names]
            : names.SelectMany(
                first => Permutations([.. names.Except([first])]),
                (first, rest) => (string[])[first, .. rest]
            );
}
