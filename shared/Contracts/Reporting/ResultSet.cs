using Calibration.Contracts.V1;

namespace Calibration.Contracts.Reporting;

/// <summary>Every named value that a procedure gives for one record, in the order in which they are listed.</summary>
internal sealed class ResultSet(params IReadOnlyList<ResultDefinition> all)
{
    /// <summary>The decimals of an item's value, where the regulation sets them.</summary>
    public Func<Item, int?> ItemDecimals { get; init; } = _ => null;

    /// <exception cref="KeyNotFoundException">The procedure has no such result.</exception>
    public ResultDefinition this[string name] => Find(name) ?? NoSuch(name);

    public ResultDefinition? Find(string name) => all.FirstOrDefault(result => result.Name == name);

    /// <summary>The listed results that at least one of some rows has.</summary>
    public List<ResultDefinition> In(params IEnumerable<IReadOnlyDictionary<string, double>> rows) =>
        [.. all.Where(result => result.Rank != ResultRank.Unlisted && rows.Any(row => row.ContainsKey(result.Name)))];

    /// <summary>An item's value and its limit with ≤ or ≥, each null if the item lacks it.</summary>
    public (Figure? Value, Figure? Limit) Judged(Item item) => ItemFigures.Of(item, ItemDecimals(item));

    private static ResultDefinition NoSuch(string name) =>
        throw new KeyNotFoundException($"The procedure's Results do not define '{name}'.");
}
