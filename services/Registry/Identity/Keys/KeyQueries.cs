using Marten;
using Marten.Linq.MatchesSql;

namespace Calibration.Registry.Identity.Keys;

/// <summary>The keys of a lab.</summary>
internal static class KeyQueries
{
    /// <summary>The ids of the keys that act for a person.</summary>
    public static Task<IReadOnlyList<string>> KeysOfAsync(this IQuerySession session, string personId) =>
        session.Query<KeyState>().Where(key => key.Issue.PersonId == personId).Select(key => key.Id).ToListAsync();

    public static async Task<ListKeysResponse> ListKeysAsync(
        this Journal journal,
        Caller caller,
        ListKeysRequest request
    )
    {
        var (size, before) = (Paging.Size(request.PageSize), request.PageToken);
        await using var session = journal.Query(caller.Lab.Id);
        IQueryable<KeyState> keys = session.Query<KeyState>();
        var seesAll = caller.Roles.Any(role => role is Role.Administrator or Role.Auditor);
        foreach (var personId in new[] { request.PersonId, seesAll ? "" : caller.PersonId }.Where(id => id.Length > 0))
        {
            keys = keys.Where(key => key.Issue.PersonId == personId);
        }

        var rows = await (before.Length > 0 ? keys.Where(key => key.MatchesSql("d.id < ?", before)) : keys)
            .OrderByDescending(key => key.Id)
            .Take(size + 1)
            .ToListAsync();
        var (page, next) = Paging.Cut(rows, size, key => key.Id);
        return new() { Keys = { page.Select(key => key.ToMessage()) }, NextPageToken = next };
    }
}
