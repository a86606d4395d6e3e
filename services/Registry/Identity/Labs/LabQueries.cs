using Marten;

namespace Calibration.Registry.Identity.Labs;

/// <summary>The institute's labs.</summary>
internal static class LabQueries
{
    /// <exception cref="RefusalException">NOT_FOUND.</exception>
    public static async Task<Lab> LabAsync(this Journal journal, string id, string field = "labId")
    {
        await using var session = journal.Query(Journal.Institute);
        return (await session.LoadAsync<LabState>(id)).Found(field, "no_such_lab").Lab;
    }

    /// <summary>The stream of a lab that exists.</summary>
    public static Task<Loaded<LabState>> LabAsync(this UnitOfWork work, string id) =>
        work.LoadAsync<LabState>(id, Journal.Institute).FoundAsync("labId", "no_such_lab");

    /// <summary>Appends to a lab's stream, and tells Scheduling how it now stands.</summary>
    public static void Record(this UnitOfWork work, Loaded<LabState> lab, params IReadOnlyList<object> events)
    {
        if (events.Count > 0)
        {
            lab.Append(events);
            work.Publish(new LabDescribed { Origin = work.Origin(lab.Id, lab.Id, lab.Version), Lab = lab.State!.Lab });
        }
    }

    /// <summary>Every lab, oldest first.</summary>
    public static async Task<IReadOnlyList<Lab>> LabsAsync(this Journal journal)
    {
        await using var session = journal.Query(Journal.Institute);
        return await session.LabsAsync();
    }

    /// <summary>The same, through a session of the institute's tenant.</summary>
    public static async Task<IReadOnlyList<Lab>> LabsAsync(this IQuerySession session) =>
        [
            .. (await session.Query<LabState>().ToListAsync())
                .Select(state => state.Lab)
                .OrderBy(lab => lab.Id, StringComparer.Ordinal),
        ];

    public static async Task<ListLabsResponse> ListLabsAsync(this Journal journal, ListLabsRequest request)
    {
        var size = Paging.Size(request.PageSize);
        var (page, next) = Paging.Cut(
            [.. (await journal.LabsAsync()).Where(lab => string.CompareOrdinal(lab.Id, request.PageToken) > 0)],
            size,
            lab => lab.Id
        );
        return new() { Labs = { page }, NextPageToken = next };
    }
}
