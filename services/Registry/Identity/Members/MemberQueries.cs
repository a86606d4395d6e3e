using Calibration.Registry.Identity.Keys;
using Calibration.Registry.Identity.People;
using Marten;

namespace Calibration.Registry.Identity.Members;

/// <summary>The members of a lab, and the labs of a person.</summary>
internal static class MemberQueries
{
    /// <summary>The stream of someone who has a role in the change's lab.</summary>
    public static async Task<Loaded<MemberState>> MemberAsync(this UnitOfWork work, string personId)
    {
        var member = await work.LoadAsync<MemberState>(MemberState.IdOf(personId));
        if (member.State is not { HasRoles: true })
        {
            throw Refuse.NotFound("personId", "no_such_member");
        }

        return member;
    }

    /// <summary>A person's stream in each lab that they have ever been in.</summary>
    public static async Task<IReadOnlyList<Loaded<MemberState>>> MembershipsAsync(this UnitOfWork work, string personId)
    {
        var id = MemberState.IdOf(personId);
        var members = new List<Loaded<MemberState>>();
        var labs = await work.Session.QueryAsync<string>(
            "select tenant_id from registry.mt_doc_member where id = ?",
            id
        );
        foreach (var lab in labs)
        {
            members.Add(await work.LoadAsync<MemberState>(id, lab));
        }

        return members;
    }

    /// <summary>Appends to a member's stream, and tells Scheduling how they now stand.</summary>
    public static Member Record(this UnitOfWork work, Loaded<MemberState> member, params IReadOnlyList<object> events)
    {
        if (events.Count > 0)
        {
            member.Append(events);
            work.Publish(new MemberDescribed { Origin = member.Origin(), Member = member.State!.ToMessage() });
        }

        return member.State!.ToMessage();
    }

    public static async Task<MemberState> MemberAsync(this Journal journal, string lab, string personId)
    {
        await using var session = journal.Query(lab);
        return (await session.LoadAsync<MemberState>(MemberState.IdOf(personId))).Found("personId", "no_such_member");
    }

    public static async Task<ListMembersResponse> ListMembersAsync(
        this Journal journal,
        string lab,
        ListMembersRequest request
    )
    {
        var size = Paging.Size(request.PageSize);
        await using var session = journal.Query(lab);
        var members = session.Query<MemberState>().Matching(request.Query, request.PageToken);
        var rows = await (request.IncludeFormer ? members : members.Where(member => member.HasRoles))
            .OrderBy(member => member.Login)
            .Take(size + 1)
            .ToListAsync();
        var (page, next) = Paging.Cut(rows, size, member => member.Login);
        return new() { Members = { page.Select(member => member.ToMessage()) }, NextPageToken = next };
    }

    public static async Task<AccessHistory> MemberHistoryAsync(this Journal journal, string lab, string personId)
    {
        List<EventEnvelope> events = [.. await journal.EventsAsync(lab, (await journal.MemberAsync(lab, personId)).Id)];
        await using var session = journal.Query(lab);
        foreach (var key in await session.KeysOfAsync(personId))
        {
            events.AddRange(await journal.EventsAsync(lab, key));
        }

        return new()
        {
            Events = { events.OrderBy(envelope => envelope.Time).Select(envelope => envelope.ToMessage()) },
        };
    }
}
