namespace Calibration.ServiceDefaults.Api;

/// <summary>Pages by key, so that a page costs the same however deep it is, and additions do not shift it.</summary>
public static class Paging
{
    /// <summary>The size that a request's page_size asks for.</summary>
    public static int Size(int asked) =>
        asked switch
        {
            0 => 50,
            > 0 and <= RequestLimits.PageSize => asked,
            _ => throw Refuse.Invalid("pageSize", "page_size", RequestLimits.PageSize),
        };

    /// <summary>Cuts a query's result, of up to one row more than the page, into the page and its next_page_token.</summary>
    public static (IEnumerable<T> Page, string Next) Cut<T>(IReadOnlyList<T> rows, int size, Func<T, string> key) =>
        (rows.Take(size), rows.Count > size ? key(rows[size - 1]) : "");
}
