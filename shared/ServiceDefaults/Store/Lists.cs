using System.Linq.Expressions;
using Calibration.ServiceDefaults.Api;
using Google.Protobuf;
using Marten;
using Marten.Linq.MatchesSql;

namespace Calibration.ServiceDefaults.Store;

/// <summary>Lists of stored states whose ids sort by time.</summary>
public static class Lists
{
    /// <summary>Adds indexes, each written as the names of a state's members. Those members get columns of their own.</summary>
    public static void Indexes<TState>(this StoreOptions store, params string[] indexes) =>
        store.Policies.ForAllDocuments(mapping =>
        {
            if (mapping.DocumentType == typeof(TState))
            {
                var columns = indexes
                    .SelectMany(index => index.Split(' '))
                    .Distinct()
                    .ToDictionary(
                        member => member,
                        member =>
                            member switch
                            {
                                "Lab" => "tenant_id",
                                "Id" => "id",
                                _ => mapping.DuplicateField(member).ColumnName,
                            }
                    );
                foreach (var members in indexes.Select(index => index.Split(' ')))
                {
                    mapping.AddIndex([.. members.Select(member => columns[member])]).Name =
                        $"{mapping.Alias}_by_{string.Join('_', members)}".ToLowerInvariant();
                }
            }
        });

    public static IQueryable<T> WhereIf<T>(this IQueryable<T> rows, bool given, Expression<Func<T, bool>> filter) =>
        given ? rows.Where(filter) : rows;

    /// <summary>Those whose stored message has every value that the example has.</summary>
    /// <param name="member">The row's member that holds the message, by its JSON name.</param>
    public static IQueryable<T> WhereLike<T>(this IQueryable<T> rows, string member, IMessage example)
        where T : notnull
    {
        var (sql, json) = ($"d.data -> '{member}' @> cast(? as jsonb)", JsonFormatter.Default.Format(example));
        return rows.WhereIf(example.CalculateSize() > 0, row => row.MatchesSql(sql, json));
    }

    /// <summary>Those whose date, which some SQL gives, is from one day to another. An empty day sets no bound.</summary>
    public static IQueryable<T> WhereDays<T>(this IQueryable<T> rows, string date, string from, string to)
        where T : notnull
    {
        var (notBefore, notAfter) = (date + " >= ?", date + " <= ?");
        return rows.WhereIf(from.Length > 0, row => row.MatchesSql(notBefore, from))
            .WhereIf(to.Length > 0, row => row.MatchesSql(notAfter, to));
    }

    /// <summary>Those whose text, which some SQL gives, holds a part in any case or width. Unlike <see cref="Search"/>, it has no index.</summary>
    public static IQueryable<T> WherePart<T>(this IQueryable<T> rows, string text, string part)
        where T : notnull
    {
        var (sql, wanted) = ($"strpos(lower(normalize({text}, nfkc)), lower(normalize(?, nfkc))) > 0", part.Trim());
        return rows.WhereIf(wanted.Length > 0, row => row.MatchesSql(sql, wanted));
    }

    /// <summary>A page, newest first, and its next_page_token.</summary>
    public static async Task<(IEnumerable<T> Page, string Next)> NewestAsync<T>(
        this IQueryable<T> rows,
        Func<T, string> id,
        int pageSize,
        string pageToken
    )
        where T : notnull
    {
        var size = Paging.Size(pageSize);
        return Paging.Cut(await rows.BeforeAsync(pageToken, size + 1), size, id);
    }

    /// <summary>The newest of those that are older than an id, or of all for an empty one.</summary>
    internal static Task<IReadOnlyList<T>> BeforeAsync<T>(this IQueryable<T> rows, string id, int count)
        where T : notnull =>
        rows.WhereIf(id.Length > 0, row => row.MatchesSql("d.id < ?", id))
            .OrderBySql("d.id desc")
            .Take(count)
            .ToListAsync();
}
