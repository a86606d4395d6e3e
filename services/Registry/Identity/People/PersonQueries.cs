using Marten;
using Marten.Linq.MatchesSql;

namespace Calibration.Registry.Identity.People;

/// <summary>The institute's people.</summary>
internal static class PersonQueries
{
    /// <summary>The stream of a person who exists.</summary>
    public static Task<Loaded<PersonState>> PersonAsync(this UnitOfWork work, string id, string field = "personId") =>
        work.LoadAsync<PersonState>(id, Journal.Institute).FoundAsync(field, "no_such_person");

    public static async Task<PersonState> PersonAsync(this Journal journal, string id)
    {
        await using var session = journal.Query(Journal.Institute);
        return (await session.LoadAsync<PersonState>(id)).Found("personId", "no_such_person");
    }

    public static Task<PersonState?> WithLoginAsync(this IQuerySession session, string login) =>
        session.Query<PersonState>().FirstOrDefaultAsync(person => person.Login == login);

    /// <summary>Nobody has the empty id.</summary>
    public static async Task<PersonState?> WithOutsideIdAsync(this IQuerySession session, string id) =>
        id.Length == 0
            ? null
            : await session.Query<PersonState>().FirstOrDefaultAsync(person => person.OutsideId == id);

    /// <summary>The stored people or members that hold a query, after a login.</summary>
    public static IQueryable<T> Matching<T>(this IQueryable<T> rows, string query, string afterLogin)
        where T : notnull
    {
        var text = Search.Text(query);
        return rows.Where(row =>
            row.MatchesSql("strpos(d.data ->> 'searchText', ?) > 0 and d.data ->> 'login' > ?", text, afterLogin)
        );
    }

    public static async Task<ListPeopleResponse> ListPeopleAsync(this Journal journal, ListPeopleRequest request)
    {
        var size = Paging.Size(request.PageSize);
        await using var session = journal.Query(Journal.Institute);
        var rows = await session
            .Query<PersonState>()
            .Matching(request.Query, request.PageToken)
            .OrderBy(person => person.Login)
            .Take(size + 1)
            .ToListAsync();
        var (page, next) = Paging.Cut(rows, size, person => person.Login);
        return new() { People = { page.Select(person => person.ToMessage()) }, NextPageToken = next };
    }

    public static async Task<AccessHistory> PersonHistoryAsync(this Journal journal, string id)
    {
        var events = await journal.EventsAsync(Journal.Institute, (await journal.PersonAsync(id)).Id);
        return new() { Events = { events.Select(envelope => envelope.ToMessage()) } };
    }
}
