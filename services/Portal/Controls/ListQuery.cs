using Calibration.Contracts.Api;

namespace Calibration.Portal.Controls;

/// <summary>What a list's address asks for, and the page that is wanted. A value that makes no sense counts as absent.</summary>
public sealed record ListQuery(IReadOnlyDictionary<string, string> Values)
{
    public const string SearchKey = "q";
    public const string SortKey = "sort";

    /// <summary>The key of a column that sorts; empty for the list's own order.</summary>
    public string SortColumn { get; init; } = "";

    public bool Descending { get; init; }

    public int PageSize { get; init; }

    public string PageToken { get; init; } = "";

    public string Search => this[SearchKey];

    /// <summary>The order as the API takes it.</summary>
    public string OrderBy => Descending ? SortColumn + " desc" : SortColumn;

    public string this[string key] => Values.GetValueOrDefault(key, "");

    public bool Has(string key) => this[key].Length > 0;

    /// <summary>An ISO date, or empty. A year that is still being typed gives none.</summary>
    public string Day(string key) => CivilDates.Parse(this[key]) is { Year: >= 1900 and < 3000 } day ? day.Iso() : "";

    public TEnum Choice<TEnum>(string key)
        where TEnum : struct, Enum =>
        Enum.TryParse<TEnum>(this[key], ignoreCase: true, out var choice) && Enum.IsDefined(choice) ? choice : default;
}
