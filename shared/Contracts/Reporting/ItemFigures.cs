using Calibration.Contracts.V1;

namespace Calibration.Contracts.Reporting;

/// <summary>Prints an item against its limit.</summary>
internal static class ItemFigures
{
    /// <summary>The value, and the limit with ≤ or ≥, each null if the item lacks it.</summary>
    public static (Figure? Value, Figure? Limit) Of(Item item, int? decimals = null)
    {
        var value = item.HasValue ? Alone(item, decimals) : null;
        var limit = item.HasLimit ? Figure.Brief(item.Limit, 4, item.Unit) : null;
        if (item.HasValue && item.HasLimit)
        {
            var beyond = item.Outcome == Item.Types.Outcome.Fail;
            (value, limit) = Figure.Judged(item.Value, item.Limit, item.LimitIsMinimum, beyond, item.Unit, decimals);
        }

        var relation = item.LimitIsMinimum ? "≥" : "≤";
        if (value is not null && item.ValueIsLowerBound)
        {
            value = value with { Sign = ">" };
        }

        return (value, limit is null ? null : limit with { Sign = relation });
    }

    private static Figure Alone(Item item, int? decimals) =>
        decimals is null ? Figure.Brief(item.Value, 3, item.Unit) : Figure.Fixed(item.Value, decimals.Value, item.Unit);

    /// <summary>A planned item, as one that has a limit and is not yet judged.</summary>
    public static Item Unjudged(this PlannedItem planned)
    {
        var item = new Item
        {
            Id = planned.Id,
            Clause = planned.Clause,
            Unit = planned.Unit,
            LimitIsMinimum = planned.LimitIsMinimum,
        };
        if (planned.HasLimit)
        {
            item.Limit = planned.Limit;
        }

        return item;
    }
}
