using System.Globalization;

namespace Calibration.Registry.Orders;

[Event("order_number_taken")]
public sealed record OrderNumberTaken(int Sequence, string Number, string OrderId);

/// <summary>A lab's order numbers of one year. Each is taken in its order's own transaction, so none is skipped.</summary>
public sealed record OrderNumbers(int Last) : IState<OrderNumbers>
{
    public static bool LastEventSuffices => true;

    public static string IdOf(int year) => string.Create(CultureInfo.InvariantCulture, $"order_numbers_{year}");

    public static OrderNumbers? After(OrderNumbers? state, EventEnvelope envelope) =>
        envelope.Data is OrderNumberTaken taken ? new(taken.Sequence) : state;

    public static OrderNumberTaken Next(OrderNumbers? numbers, int year, string orderId)
    {
        var sequence = (numbers?.Last ?? 0) + 1;
        return new(sequence, string.Create(CultureInfo.InvariantCulture, $"WT{year}-{sequence:0000}"), orderId);
    }

    /// <summary>The id and the slip number of the item at a place, from 1.</summary>
    public static (string Id, string SlipNumber) OfItem(OrderState order, int place) =>
        (
            string.Create(CultureInfo.InvariantCulture, $"itm{order.Id[3..]}_{place}"),
            string.Create(CultureInfo.InvariantCulture, $"{order.Number}-{place:00}")
        );
}
