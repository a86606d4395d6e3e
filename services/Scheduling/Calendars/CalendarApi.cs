using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Calibration.Scheduling.Dues;
using Calibration.Scheduling.Labs;
using Calibration.Scheduling.Secrets;
using Google.Api;
using Google.Protobuf;
using Grpc.Core;
using Marten;

namespace Calibration.Scheduling.Calendars;

internal sealed class CalendarApi(Journal journal, SecretBox secrets, LabBook labs, ServiceSettings settings)
    : CalendarService.CalendarServiceBase
{
    private const int MostAhead = 5000;
    private const int MostOverdue = 1000;

    public override async Task<CalendarFeed> CreateCalendarFeed(
        CreateCalendarFeedRequest request,
        ServerCallContext context
    )
    {
        var made = await journal.WriteAsync(context, request, work =>
        {
            var feed = work.Start<FeedState>(UnitOfWork.NewId("feed"));
            var code = Base64Url.EncodeToString(secrets.Make(work, feed.Id));
            feed.Append(CreateFeed.Decide(request.Feed, Hash(code)));
            return Task.FromResult(feed.State!.Feed);
        });
        return await WithAddressAsync(context.LabId(), made);
    }

    public override async Task<ListCalendarFeedsResponse> ListCalendarFeeds(
        ListCalendarFeedsRequest request,
        ServerCallContext context
    )
    {
        await using var session = journal.Query(context.LabId());
        var (page, next) = await session
            .Query<FeedState>()
            .Where(row => !row.Revoked)
            .NewestAsync(row => row.Id, request.PageSize, request.PageToken);
        var list = new ListCalendarFeedsResponse { NextPageToken = next };
        foreach (var row in page)
        {
            list.Feeds.Add(await WithAddressAsync(row.LabId, row.Feed));
        }

        return list;
    }

    public override Task<CalendarFeed> RevokeCalendarFeed(
        RevokeCalendarFeedRequest request,
        ServerCallContext context
    ) => journal.WriteAsync(context, request, async work =>
        {
            var feed = await work.LoadAsync<FeedState>(request.FeedId);
            feed.Append(RevokeFeed.Decide(feed.State));
            return feed.State!.Feed;
        });

    public override async Task<HttpBody> GetCalendar(GetCalendarRequest request, ServerCallContext context)
    {
        if (await FindAsync(Hash(request.Code)) is not { } found)
        {
            throw Refuse.NotFound("code", "feed_not_found");
        }

        var now = journal.Clock.GetUtcNow();
        var today = (await labs.FindAsync(found.LabId)).DateAt(now);

        // Both are cut at the end that is farther from today.
        await using var session = journal.Query(found.LabId);
        var dues = session.Dues(found.Feed.Kind, found.Feed.CustomerId, procedure: "");
        var overdue = await dues.Between(DueRow.Start(DueState.Due), DueRow.Start(DueState.Due, today))
            .OrderBySql("d.place desc")
            .Take(MostOverdue)
            .ToListAsync();
        var ahead = await dues.Between(DueRow.Start(DueState.Due, today), DueRow.Start(DueState.Due + 1))
            .FirstAsync(MostAhead);
        var items = await session.ShownAsync(overdue.Reverse().Concat(ahead), today);
        return new()
        {
            ContentType = "text/calendar; charset=utf-8",
            Data = ByteString.CopyFromUtf8(CalendarText.Of(found, items, now)),
        };
    }

    private static string Hash(string code) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(code)));

    // Across labs: the code is all that a calendar program has.
    private async Task<FeedState?> FindAsync(string hash)
    {
        await using var session = journal.Query(Journal.Institute);
        return await session
            .Query<FeedState>()
            .FirstOrDefaultAsync(row => row.CodeHash == hash && !row.Revoked && row.AnyTenant());
    }

    private async Task<CalendarFeed> WithAddressAsync(string lab, CalendarFeed feed)
    {
        var code = Base64Url.EncodeToString(await secrets.OpenAsync(lab, feed.Id));
        return new(feed) { Url = $"{settings.PublicUrl.AbsoluteUri.TrimEnd('/')}/v1/calendars/{code}/due.ics" };
    }
}
