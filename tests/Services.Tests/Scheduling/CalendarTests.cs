using System.Net;
using System.Text;
using Calibration.Contracts.V1;
using static Calibration.Services.Tests.Scheduling.Scheduled;

namespace Calibration.Services.Tests.Scheduling;

public sealed class CalendarTests(Systems systems)
{
    [Fact]
    public async Task A_plain_get_gives_a_calendar_whose_names_stay_text_until_the_feed_is_revoked()
    {
        var (system, cancel) = (await systems.EmbeddedAsync(), TestContext.Current.CancellationToken);
        var (lab, other) = (await system.NewLabAsync(), await system.NewLabAsync());
        var (customer, calendars) = (await lab.CustomerAsync("甲公司; 一厂, 二车间"), lab.Registrar.Client.Calendars);
        await lab.GaugeAsync(
            "A",
            "2090-03-11",
            customer,
            name: "活塞式压力计活塞式压力计活塞式压力计𠀀\r\nEND:VEVENT\r\nBEGIN:VEVENT"
        );
        await lab.GaugeAsync(@"B\1", "2020-01-31", customer);
        await lab.GaugeAsync("ours", "2090-03-11");
        var request = new CreateCalendarFeedRequest
        {
            RequestId = NewId,
            Feed = new() { Name = "到期", CustomerId = customer },
        };
        var feed = await calendars.CreateCalendarFeedAsync(request);

        using var response = await system.Http.GetAsync(new Uri(feed.Url), cancel);
        var text = await response.Content.ReadAsStringAsync(cancel);

        Assert.Equal("text/calendar", response.Content.Headers.ContentType!.MediaType);
        var events = Ical.Net.Calendar.Load(text)!.Events.OrderBy(entry => entry.Start!.Date).ToList();
        Assert.Equal(
            [
                (new DateOnly(2020, 1, 31), true, @"检定到期：活塞式压力计 B\1"),
                (new(2090, 3, 11), true, "检定到期：活塞式压力计活塞式压力计活塞式压力计𠀀 END:VEVENT BEGIN:VEVENT A"),
            ],
            events.Select(entry => (entry.Start!.Date, entry.IsAllDay, entry.Summary!))
        );
        Assert.StartsWith("客户：甲公司; 一厂, 二车间\n", events[0].Description, StringComparison.Ordinal);
        Assert.All(text.Split("\r\n"), line => Assert.InRange(Encoding.UTF8.GetByteCount(line), 0, 75));
        Assert.Equal(feed, await calendars.CreateCalendarFeedAsync(request));
        Assert.Equal([feed], (await calendars.ListCalendarFeedsAsync(new())).Feeds);

        await Refused.WithAsync(
            "FEED_NOT_FOUND",
            other.Registrar.Client.Calendars.RevokeCalendarFeedAsync(new() { RequestId = NewId, FeedId = feed.Id })
        );
        await calendars.RevokeCalendarFeedAsync(new() { RequestId = NewId, FeedId = feed.Id });
        using var revoked = await system.Http.GetAsync(new Uri(feed.Url), cancel);
        Assert.Equal(HttpStatusCode.NotFound, revoked.StatusCode);
        Assert.Empty((await calendars.ListCalendarFeedsAsync(new())).Feeds);
        Assert.DoesNotContain(feed.Url.Split('/')[^2], system.Logs(), StringComparison.Ordinal);
    }
}
