using System.Linq.Expressions;
using Calibration.ServiceDefaults.Api;
using Marten;
using Marten.Linq.MatchesSql;

namespace Calibration.ServiceDefaults.Store;

/// <summary>Lists of stored states whose ids sort by time.</summary>
public static class Lists
{
    /// <summary>Gives a member a column, and an index that serves a lab's pages filtered by it.</summary>
    public static MartenRegistry.DocumentMappingExpression<T> Listed<T>(this MartenRegistry.DocumentMappingExpression<T> mapping, Expression<Func<T, object?>> member) =>
        mapping.Duplicate(member, partOfPrimaryKey: false, configure: index => index.Columns = ["tenant_id", .. index.Columns ?? [], "id"]);

    public static IQueryable<T> WhereIf<T>(this IQueryable<T> rows, bool given, Expression<Func<T, bool>> filter) => given ? rows.Where(filter) : rows;

    /// <summary>A page, newest first, and its next_page_token.</summary>
    public static async Task<(IEnumerable<T> Page, string Next)> NewestAsync<T>(this IQueryable<T> rows, Func<T, string> id, int pageSize, string pageToken)
        where T : notnull
    {
        var size = Paging.Size(pageSize);
        return Paging.Cut(await rows.WhereIf(pageToken.Length > 0, row => row.MatchesSql("d.id < ?", pageToken)).OrderBySql("d.id desc").Take(size + 1).ToListAsync(), size, id);
    }
}
