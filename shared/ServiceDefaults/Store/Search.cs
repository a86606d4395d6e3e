using Marten;
using Marten.Linq.MatchesSql;
using Weasel.Postgresql.Tables;

namespace Calibration.ServiceDefaults.Store;

/// <summary>A stored state that is found by any part of its names.</summary>
public interface ISearchable
{
    /// <summary>From <see cref="Search.Text"/>. It is stored.</summary>
    string SearchText { get; }

    /// <summary>From <see cref="Search.Grams"/>. Mark it [JsonIgnore], and index it with <see cref="Search.Index"/>.</summary>
    string[] Grams { get; }
}

/// <summary>
/// Search by part of a text, through an index of its short runs. PostgreSQL's own trigrams cannot find a Chinese word
/// of two characters.
/// </summary>
public static class Search
{
    /// <summary>The texts as they are compared: lower case, with full-width letters and digits as plain ones.</summary>
    public static string Text(params IEnumerable<string?> texts) =>
        string.Join('\n', texts.Where(text => !string.IsNullOrWhiteSpace(text)).Select(text => Plain(text!)));

    /// <summary>Every run of up to three characters, and of five, which tell serial numbers apart.</summary>
    public static string[] Grams(string text) =>
        [
            .. text.Split('\n')
                .SelectMany(line => Runs(line, 1).Concat(Runs(line, 2)).Concat(Runs(line, 3)).Concat(Runs(line, 5)))
                .Distinct(),
        ];

    /// <summary>The index for <c>Duplicate(state => state.Grams, "text[]", configure: Search.Index)</c>.</summary>
    public static void Index(Marten.Schema.DocumentIndex index) => index.Method = IndexMethod.gin;

    /// <summary>Those that hold the query; all, for a blank one.</summary>
    public static IQueryable<T> Holding<T>(this IQueryable<T> rows, string query)
        where T : ISearchable => rows.HoldingOr(query, "id", []);

    /// <summary>Those that hold the query, and those whose column has one of some ids.</summary>
    public static IQueryable<T> HoldingOr<T>(this IQueryable<T> rows, string query, string column, string[] ids)
        where T : ISearchable
    {
        var text = Text(query.ReplaceLineEndings(" "));
        var length = text.EnumerateRunes().Count();
        string[] grams = [.. Runs(text, length >= 5 ? 5 : Math.Clamp(length, 1, 3))];

        // Each query is a statement of its own. A shared one would settle on the plan for rare words, which reads every row for a common one.
        var sql =
            $"d.grams @> ? and strpos(d.data ->> 'searchText', ?) > 0 /* {text.GetHashCode(StringComparison.Ordinal):x} */";
        var either = $"({sql} or d.{column} = any(?))";
        return ids.Length == 0
            ? rows.WhereIf(length > 0, row => row.MatchesSql(sql, grams, text))
            : rows.WhereIf(length > 0, row => row.MatchesSql(either, grams, text, ids));
    }

    private static string Plain(string text) => string.Concat(text.Trim().Select(HalfWidth)).ToLowerInvariant();

    private static char HalfWidth(char letter) => letter is >= '！' and <= '～' ? (char)(letter - 0xFEE0) : letter;

    private static IEnumerable<string> Runs(string text, int length)
    {
        // A character beyond the basic plane takes two places in a string, and is never cut.
        int[] bounds =
        [
            .. Enumerable
                .Range(0, text.Length + 1)
                .Where(place => place == text.Length || !char.IsLowSurrogate(text[place])),
        ];
        for (var first = 0; first + length < bounds.Length; first++)
        {
            yield return text[bounds[first]..bounds[first + length]];
        }
    }
}
