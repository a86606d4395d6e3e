using Calibration.Contracts.Api;
using Calibration.Registry.Identity.Labs;
using Calibration.Registry.Instruments;

namespace Calibration.Registry.Orders;

/// <summary>What one fact says of a verification.</summary>
/// <param name="Version">That of the verification's stream at which it had this stage.</param>
/// <param name="Time">When that was or, for a document, when it was approved.</param>
internal sealed record WorkNews(
    string VerificationId,
    string InstrumentId,
    long Version,
    OrderWorkStage Stage,
    DateTimeOffset Time
)
{
    /// <summary>The item that the work was opened for; empty if the fact does not say.</summary>
    public string ItemId { get; init; } = "";

    /// <summary>Who opened the work, if the fact is of its first opening.</summary>
    public Actor? Opener { get; init; }

    public Document? Document { get; init; }

    public bool Withdrawn { get; init; }
}

internal static class FollowWorkDecision
{
    /// <summary>
    /// The item that work belongs to: the one that knows it, or that it names, or else the instrument's open one.
    /// News from before the item came is of an earlier visit, and so is the replacement of a document from before it.
    /// </summary>
    /// <param name="orders">Those that have the instrument, newest first.</param>
    /// <param name="firstIssued">When the work's first document was issued, if the register knows of one.</param>
    public static (OrderState Order, OrderItemState Item)? Owner(
        WorkNews news,
        IEnumerable<OrderState> orders,
        DateTimeOffset? firstIssued
    )
    {
        var items = orders.ItemsOf(news.InstrumentId).ToList();
        var found = items
            .Where(entry => entry.Item.Knows(news.VerificationId))
            .Concat(items.Where(entry => entry.Item.Id == news.ItemId))
            .Concat(items.Where(entry => entry.Item.IsOpen && entry.Item.ReceivedAt <= (firstIssued ?? news.Time)))
            .FirstOrDefault();
        return found.Item is null ? null : found;
    }

    /// <summary>Nothing for news that is old. A withdrawal stands even if the issue is heard of after it.</summary>
    public static IReadOnlyList<object> Decide(WorkNews news, OrderItemState item)
    {
        var events = new List<object>();
        if (news.Opener is not null && item is { Assignee: null, IsOpen: true })
        {
            events.Add(new OrderItemsAssigned([item.SlipNumber], news.Opener));
        }

        var known = item.Work.FirstOrDefault(work => work.VerificationId == news.VerificationId);
        var isIssue = news is { Document: not null, Withdrawn: false };
        if (!isIssue && !(known?.Version >= news.Version))
        {
            events.Add(new OrderWorkNoted(item.SlipNumber, news.VerificationId, news.Version, news.Stage));
        }

        var noted = item.Documents.FirstOrDefault(other => other.DocumentId == news.Document?.Id);
        if (news.Document is { } document && (noted is null || (news.Withdrawn && !noted.Withdrawn)))
        {
            events.Add(
                new OrderDocumentNoted(
                    item.SlipNumber,
                    news.VerificationId,
                    document.Id,
                    document.Number,
                    document.Verdict,
                    document.IssueDate,
                    news.Withdrawn
                )
            );
        }

        return events;
    }
}

/// <summary>Makes each item follow its verification, whatever the order in which the facts come.</summary>
internal sealed class FollowWork
    : IFactHandler<VerificationProgressed>,
        IFactHandler<DocumentIssued>,
        IFactHandler<DocumentWithdrawn>
{
    public Task HandleAsync(VerificationProgressed fact, UnitOfWork work)
    {
        var stage = fact.State switch
        {
            Verification.Types.State.Open => OrderWorkStage.Open,
            Verification.Types.State.Abandoned => OrderWorkStage.Ended,
            _ => OrderWorkStage.Submitted,
        };
        var origin = fact.Origin;
        var news = new WorkNews(
            origin.StreamId,
            fact.InstrumentId,
            origin.StreamVersion,
            stage,
            origin.Time.ToDateTimeOffset()
        )
        {
            ItemId = fact.OrderItemId,
            Opener = stage == OrderWorkStage.Open && origin.Time.Equals(fact.OpenTime) ? origin.Actor : null,
        };
        return NoteAsync(news, work);
    }

    public Task HandleAsync(DocumentIssued fact, UnitOfWork work) =>
        NoteAsync(NewsOf(fact.Document, fact.Submission, fact.Origin), work);

    public Task HandleAsync(DocumentWithdrawn fact, UnitOfWork work) =>
        NoteAsync(
            NewsOf(fact.Document, fact.Submission, fact.Origin) with
            {
                Withdrawn = true,
                Stage = fact.Replace ? OrderWorkStage.Open : OrderWorkStage.Ended,
            },
            work
        );

    // A document's events follow the submission that it rests on, and precede any later work on the record.
    private static WorkNews NewsOf(Document document, Submission submission, FactOrigin origin) =>
        new(
            submission.VerificationId,
            submission.InstrumentId,
            submission.Version + 1,
            OrderWorkStage.Submitted,
            (document.Approver?.Time ?? origin.Time).ToDateTimeOffset()
        )
        {
            Document = document,
        };

    private static async Task NoteAsync(WorkNews news, UnitOfWork work)
    {
        var orders = await work.Session.OrdersWithAsync(news.InstrumentId);
        if (orders.Count == 0)
        {
            return;
        }

        var instrument = await work.Session.LoadAsync<InstrumentState>(news.InstrumentId);
        var firstIssued = instrument
            ?.Results.Where(entry => entry.Result.VerificationId == news.VerificationId)
            .Min(entry => (DateTimeOffset?)entry.IssuedAt);
        if (FollowWorkDecision.Owner(news, orders, firstIssued) is not var (found, item))
        {
            return;
        }

        var order = await work.LockOrderAsync(found.Id);
        var lab = (await work.LoadAsync<LabState>(work.Lab, Journal.Institute)).State!.Lab;
        var events = FollowWorkDecision.Decide(news, order.State!.Item(item.Id, ""));
        await work.SaveAsync(order, events, lab.DateAt(work.Now));
    }
}
