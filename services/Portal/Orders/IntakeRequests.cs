using System.Globalization;
using System.Text.RegularExpressions;
using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Portal.Shell;
using Grpc.Core;

namespace Calibration.Portal.Orders;

internal static partial class IntakeRequests
{
    /// <summary>Sends a request that has these items, and names a faulty one by its row.</summary>
    public static async Task<Order> SendAsync(this List<NewOrderItem> items, Func<AsyncUnaryCall<Order>> send)
    {
        if (items.Count == 0)
        {
            throw Refusals.At("", PortalComponent.Texts.Get("order.needs_items"));
        }

        try
        {
            return await send();
        }
        catch (RpcException refusal) when (ApiError.From(refusal).Fields.Any(fault => ItemPath().IsMatch(fault.Field)))
        {
            throw new RecordException([.. ApiError.From(refusal).Fields.Select(ByRow)]);
        }
    }

    private static RecordFault ByRow(FieldError fault)
    {
        var path = ItemPath().Match(fault.Field);
        if (!path.Success)
        {
            return new(fault.Field, fault.Cause);
        }

        if (!path.Groups[1].Success)
        {
            return new("", fault.Cause);
        }

        var row = int.Parse(path.Groups[1].Value, CultureInfo.InvariantCulture) + 1;
        var label = PortalComponent.Texts.Find("order." + fault.Field.Split('.')[^1]) ?? new("", "");
        return new("", PortalComponent.Texts.Get("order.in_row", row, label, fault.Cause));
    }

    [GeneratedRegex(@"^items(?:\[([0-9]+)\])?")]
    private static partial Regex ItemPath();
}
