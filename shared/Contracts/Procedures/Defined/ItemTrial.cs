using Calibration.Contracts.Definitions;
using Calibration.Contracts.Definitions.Formulas;

namespace Calibration.Contracts.Procedures.Defined;

/// <summary>An item's value against its limit at one place. Under a greatest limit the value is a magnitude.</summary>
internal sealed record ItemComparison(FormulaPlace Place, decimal Value, decimal Limit, bool LimitIsMinimum)
{
    public decimal Margin => LimitIsMinimum ? Value - Limit : Limit - Value;

    public bool Conforms => Margin >= 0;

    /// <summary>How much of a greatest limit the value uses; null if that has no meaning.</summary>
    public decimal? Share => LimitIsMinimum || Limit <= 0 ? null : FormulaRun.Tidy(Value / Limit);
}

/// <summary>An item at every place where it has a value and a limit, and the inputs that it lacks elsewhere.</summary>
internal sealed record ItemTrial(IReadOnlyList<ItemComparison> Comparisons, IReadOnlySet<string> Lacks, bool HasValue)
{
    /// <summary>The place that uses most of its limit, and the lowest if several do.</summary>
    public ItemComparison? Worst =>
        Comparisons.OrderBy(at => at.Conforms).ThenByDescending(at => at.Share ?? -at.Margin).FirstOrDefault();

    public static ItemTrial Of(DefinedItem item, FormulaRun run, bool asFound)
    {
        var grain = new[] { item.Value!.Grain, item.Limit!.Grain }.Max();
        var places =
            grain == Grain.Record ? [default] : run.Points(asFound).SelectMany(point => run.Within(point, grain));
        List<ItemComparison> comparisons = [];
        HashSet<string> lacks = [];
        var hasValue = false;
        foreach (var place in places)
        {
            var (value, limit) = (run.Result(item.Value, place), run.Result(item.Limit, place));
            lacks.UnionWith(new[] { value.Lacks, limit.Lacks }.OfType<string>());
            hasValue |= value.Value is not null;
            if (value.Value is { } found && limit is { Value: { } allowed, Lacks: null })
            {
                comparisons.Add(
                    new(place, item.LimitIsMinimum ? found : Math.Abs(found), allowed, item.LimitIsMinimum)
                );
            }
        }

        return new(comparisons, lacks, hasValue);
    }
}
