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

internal sealed class SortedOrders()
    : SortedListing<OrderState, Order>(
        ServiceNames.Registry,
        "orders",
        order => order.Id,
        new("number", "data ->> 'number'", order => order.Number),
        new("customer", "data ->> 'clientName'", order => order.Details.Client.Name),
        new("received", "data ->> 'receivedOn'", order => order.Details.ReceivedOn),
        new("promised", "data ->> 'promisedOn'", order => order.Details.PromisedOn),
        new("state", "data ->> 'stageNumber'", order => order.State.ToString("D"))
    );

internal sealed partial class OrdersApi
{
    public override async Task<ListOrdersResponse> ListOrders(ListOrdersRequest request, ServerCallContext context)
    {
        await using var session = journal.Query(context.LabId());
        var today = context.Today(journal);
        var (page, next) = await new SortedOrders().PageAsync(
            Filtered(session.Query<OrderState>(), request.Filter ?? new(), today),
            request.OrderBy,
            request.PageSize,
            request.PageToken,
            order => order.ToMessage(today)
        );
        return new() { Orders = { page }, NextPageToken = next };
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
