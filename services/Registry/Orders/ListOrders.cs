using Calibration.Contracts.Api;
using Calibration.Registry.Entries;
using FluentValidation;
using Grpc.Core;
using Marten;
using Marten.Linq.MatchesSql;
using OrderStage = Calibration.Contracts.V1.Order.Types.State;

namespace Calibration.Registry.Orders;

internal sealed class ListOrdersValidator : AbstractValidator<ListOrdersRequest>
{
    public ListOrdersValidator() => RuleFor(request => request.Filter).SetValidator(new OrderFilterValidator());
}

internal sealed partial class OrdersApi
{
    // GB 18030 has the common Chinese characters in the order of their pinyin. An order without a promise comes last.
    private static readonly Dictionary<string, string> SortKeys = new()
    {
        ["number"] = "d.id",
        ["customer"] = "convert_to(lower(d.data ->> 'clientName'), 'GB18030')",
        ["received"] = "d.received_on",
        ["promised"] = "coalesce(nullif(d.data ->> 'promisedOn', ''), '9999-12-31')",
        ["state"] = "d.stage_number",
    };

    public override async Task<ListOrdersResponse> ListOrders(ListOrdersRequest request, ServerCallContext context)
    {
        await using var session = journal.Query(context.LabId());
        var (size, today) = (Paging.Size(request.PageSize), context.Today(journal));
        var rows = await Found(session, request, today).Take(size + 1).ToListAsync(context.CancellationToken);
        var (page, next) = Paging.Cut(rows, size, order => order.Id);
        return new() { Orders = { page.Select(order => order.ToMessage(today)) }, NextPageToken = next };
    }

    /// <summary>The orders that follow the one that the page token names, in the order that is asked for.</summary>
    private static IQueryable<OrderState> Found(IQuerySession session, ListOrdersRequest request, DateOnly today)
    {
        var asked = request.OrderBy.Or("number desc");
        var isDescending = asked.EndsWith(" desc", StringComparison.Ordinal);
        if (!SortKeys.TryGetValue(isDescending ? asked[..^" desc".Length] : asked, out var key))
        {
            throw Refuse.Invalid("orderBy", "order_sort", string.Join(", ", SortKeys.Keys));
        }

        var (direction, beyond) = isDescending ? ("desc", "<") : ("asc", ">");
        var last = $"select {key}, d.id from registry.mt_doc_orders d where d.tenant_id = ? and d.id = ?";
        var (after, lab, token) = ($"({key}, d.id) {beyond} ({last})", session.TenantId, request.PageToken);
        return Filtered(session.Query<OrderState>(), request.Filter ?? new(), today)
            .WhereIf(token.Length > 0, order => order.MatchesSql(after, lab, token))
            .OrderBySql($"{key} {direction}, d.id {direction}");
    }

    private static IQueryable<OrderState> Filtered(IQueryable<OrderState> orders, OrderFilter filter, DateOnly today)
    {
        const string HasAssignee = "jsonb_exists(d.data -> 'assigneeIds', ?)";
        int[] stages = [.. filter.States.Where(stage => stage != OrderStage.Unspecified).Select(stage => (int)stage)];
        int[] open = [(int)OrderStage.Received, (int)OrderStage.InProgress];
        var (from, to, day) = (filter.ReceivedFrom, filter.ReceivedTo, today.Iso());
        return (filter.InstrumentId.Length > 0 ? orders.With(filter.InstrumentId) : orders)
            .Holding(filter.Query)
            .WhereIf(filter.CustomerId.Length > 0, order => order.CustomerId == filter.CustomerId)
            .WhereIf(stages.Length > 0, order => order.StageNumber.IsOneOf(stages))
            .WhereIf(filter.Late || filter.Unassigned || filter.AssigneeId.Length > 0, order =>
                order.StageNumber.IsOneOf(open)
            )
            .WhereIf(filter.Late, order => order.MatchesSql("nullif(d.data ->> 'promisedOn', '') < ?", day))
            .WhereIf(filter.Unassigned, order => order.MatchesSql(HasAssignee, ""))
            .WhereIf(filter.AssigneeId.Length > 0, order => order.MatchesSql(HasAssignee, filter.AssigneeId))
            .WhereIf(from.Length > 0, order => order.MatchesSql("d.received_on >= ?", from))
            .WhereIf(to.Length > 0, order => order.MatchesSql("d.received_on <= ?", to));
    }
}
