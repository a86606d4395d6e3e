using Google.Protobuf.WellKnownTypes;
using Marten;

namespace Calibration.Scheduling.Calendars;

/// <param name="CodeSha256">That of the secret part of its address.</param>
[Event("calendar_feed_created")]
public sealed record FeedCreated(CalendarFeed Feed, string CodeSha256);

[Event("calendar_feed_revoked")]
public sealed record FeedRevoked;

/// <summary>A calendar feed, without its address.</summary>
public sealed record FeedState(string Id, string LabId, string CodeHash, CalendarFeed Feed) : IState<FeedState>
{
    public bool Revoked => Feed.Revoked;

    public static FeedState? After(FeedState? state, EventEnvelope envelope) =>
        envelope.Data switch
        {
            FeedCreated created => new(
                envelope.StreamId,
                envelope.Lab,
                created.CodeSha256,
                new(created.Feed)
                {
                    Id = envelope.StreamId,
                    CreatedBy = envelope.Actor,
                    CreateTime = envelope.Time.ToTimestamp(),
                }
            ),
            FeedRevoked => state! with { Feed = new(state.Feed) { Revoked = true } },
            _ => state,
        };
}

internal sealed class FeedRows : IServiceModule
{
    public void Configure(StoreOptions store)
    {
        store.Snapshot<FeedState>("feed", typeof(FeedCreated), typeof(FeedRevoked));
        store.Indexes<FeedState>("CodeHash");
    }
}
