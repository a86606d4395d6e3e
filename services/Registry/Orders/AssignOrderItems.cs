using Calibration.Registry.Entries;
using Calibration.Registry.Identity.Members;
using Grpc.Core;
using Marten;

namespace Calibration.Registry.Orders;

internal static class AssignOrderItemsDecision
{
    /// <param name="assignee">Null to take the items back.</param>
    public static IReadOnlyList<object> Decide(OrderState order, IReadOnlyList<string> names, Actor? assignee)
    {
        var items = order.Chosen(names, item => item.NeedsVerifier);
        items.RefuseAny(item => !item.IsOpen, "order_item_not_assignable");
        var moved = items.Where(item => item.Assignee?.Id != assignee?.Id).SlipNumbers();
        return moved.Count == 0 ? [] : [new OrderItemsAssigned(moved, assignee)];
    }
}

internal sealed partial class OrdersApi
{
    public override Task<Order> AssignOrderItems(AssignOrderItemsRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            var (order, today) = (await OpenAsync(work, request.OrderId), context.Today(journal));
            var assignee = await AssigneeAsync(work.Session, request.AssigneeId, today);
            return await work.SaveAsync(
                order,
                AssignOrderItemsDecision.Decide(order.State!, request.ItemIds, assignee),
                today
            );
        });

    public override async Task<ListOrderAssigneesResponse> ListOrderAssignees(
        ListOrderAssigneesRequest request,
        ServerCallContext context
    )
    {
        await using var session = journal.Query(context.LabId());
        return new() { Assignees = { await VerifiersAsync(session, context.Today(journal)) } };
    }

    private static async Task<Actor?> AssigneeAsync(IQuerySession session, string personId, DateOnly today) =>
        personId.Length == 0
            ? null
            : (await VerifiersAsync(session, today))
                .FirstOrDefault(verifier => verifier.Id == personId)
                .OrThrow(() => Refuse.NotFound("assigneeId", "order_no_such_verifier"));

    private static async Task<IEnumerable<Actor>> VerifiersAsync(IQuerySession session, DateOnly today) =>
        (
            await session
                .Query<MemberState>()
                .Where(member => member.HasRoles)
                .OrderBy(member => member.Login)
                .ToListAsync()
        )
            .Where(member => member.Roles.Contains(Role.Verifier) && !member.Disabled && !(member.ValidUntil < today))
            .Select(member => new Actor { Id = member.PersonId, Name = member.Name });
}
