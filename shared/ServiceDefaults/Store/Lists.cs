using System.Linq.Expressions;
using Calibration.ServiceDefaults.Api;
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
        return Paging.Cut(
            await rows.WhereIf(pageToken.Length > 0, row => row.MatchesSql("d.id < ?", pageToken))
                .OrderBySql("d.id desc")
                .Take(size + 1)
                .ToListAsync(),
            size,
            id
        );
    }
}
