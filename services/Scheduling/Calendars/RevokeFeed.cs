namespace Calibration.Scheduling.Calendars;

/// <summary>Ends a calendar feed for good.</summary>
internal static class RevokeFeed
{
    public static IEnumerable<object> Decide(FeedState? feed) =>
        feed switch
        {
            null => throw Refuse.NotFound("feedId", "feed_not_found"),
            { Revoked: true } => [],
            _ => [new FeedRevoked()],
        };
}
