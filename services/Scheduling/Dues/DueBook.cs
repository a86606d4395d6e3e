using Calibration.Scheduling.Addressees;
using Calibration.Scheduling.Reminders;
using Marten;
using Marten.Linq.MatchesSql;

namespace Calibration.Scheduling.Dues;

/// <summary>Writes and finds the items of the due list.</summary>
internal static class DueBook
{
    /// <summary>Appends to their subject's stream those items that have changed.</summary>
    public static async Task ScheduleAsync<TState>(
        this UnitOfWork work,
        Loaded<TState> subject,
        params IReadOnlyList<DueItem> items
    )
        where TState : class, IState<TState>
    {
        var stored = (await work.Session.LoadManyAsync<DueRow>(items.Select(item => item.Id))).ToDictionary(
            row => row.Id,
            row => row.Item
        );

        // A check or an authorisation that never fell due needs no row to say so.
        List<DueItem> changed =
        [
            .. items.Where(item =>
                stored.TryGetValue(item.Id, out var old)
                    ? !old.Equals(item)
                    : item.State != DueState.NotScheduled || item.Id == item.SubjectId
            ),
        ];
        subject.Append(changed.Select(item => new DueDateSet(item)));
        if (changed.Exists(item => item.State == DueState.Due))
        {
            work.AskForSweep();
        }
    }

    public static IQueryable<DueRow> Dues(
        this IQuerySession session,
        DueKind kind,
        string customerId,
        string procedure
    ) =>
        session
            .Query<DueRow>()
            .WhereIf(kind != DueKind.Unspecified, row => row.Kind == kind)
            .WhereIf(customerId.Length > 0, row => row.CustomerId == customerId)
            .WhereIf(procedure.Length > 0, row => row.Procedure == procedure);

    public static IQueryable<DueRow> Between(this IQueryable<DueRow> rows, string first, string end) =>
        rows.Where(row => row.MatchesSql("d.place >= ? and d.place < ?", first, end));

    public static IQueryable<DueRow> Within(this IQueryable<DueRow> rows, List<(string First, string End)> spans)
    {
        const string Sql = "exists (select from unnest(?, ?) s(low, high) where d.place >= low and d.place < high)";
        string[] firsts = [.. spans.Select(span => span.First)];
        string[] ends = [.. spans.Select(span => span.End)];
        return rows.Where(row => row.MatchesSql(Sql, firsts, ends));
    }

    public static Task<IReadOnlyList<DueRow>> FirstAsync(this IQueryable<DueRow> rows, int count) =>
        rows.OrderBySql("d.place").Take(count).ToListAsync();

    /// <summary>The items as they stand on a day, under their customers' present names.</summary>
    public static async Task<List<DueItem>> ShownAsync(
        this IQuerySession session,
        IEnumerable<DueRow> rows,
        DateOnly today
    )
    {
        List<DueItem> items = [.. rows.Select(row => row.On(today))];
        var customers = await session.AddresseesAsync(items.Select(item => item.CustomerId));
        foreach (var item in items)
        {
            item.Customer = customers.GetValueOrDefault(item.CustomerId)?.Name ?? item.Customer;
        }

        return items;
    }
}
