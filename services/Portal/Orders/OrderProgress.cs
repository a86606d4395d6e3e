using Calibration.Contracts.V1;
using ItemStage = Calibration.Contracts.V1.OrderItem.Types.State;

namespace Calibration.Portal.Orders;

internal static class OrderProgress
{
    /// <summary>Whether the lab still owes it a document.</summary>
    public static bool IsOpen(this OrderItem item) =>
        item.State is ItemStage.Received or ItemStage.InWork or ItemStage.InReview;

    public static bool NeedsVerifier(this OrderItem item) => item.State is ItemStage.Received or ItemStage.InWork;

    public static bool IsUrgent(this Order order) => order.Items.Any(item => item.Details.Urgent && item.IsOpen());

    /// <summary>The items that have their documents, of those that are to get one.</summary>
    public static string Done(this Order order)
    {
        var done = order.Items.Count(item => item.State is ItemStage.Ready or ItemStage.HandedOver);
        return FormattableString.Invariant($"{done} / {done + order.Items.Count(IsOpen)}");
    }
}
