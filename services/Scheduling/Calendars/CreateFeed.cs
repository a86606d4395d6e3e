using FluentValidation;

namespace Calibration.Scheduling.Calendars;

/// <summary>Makes a calendar feed. What the server sets is not taken from the request.</summary>
internal static class CreateFeed
{
    public static FeedCreated Decide(CalendarFeed given, string codeSha256) =>
        new(
            new()
            {
                Name = given.Name,
                Kind = given.Kind,
                CustomerId = given.CustomerId,
                English = given.English,
            },
            codeSha256
        );
}

internal sealed class CreateCalendarFeedValidator : AbstractValidator<CreateCalendarFeedRequest>
{
    public CreateCalendarFeedValidator()
    {
        RuleFor(request => request.Feed).Required();
        When(
            request => request.Feed is not null,
            () =>
            {
                RuleFor(request => request.Feed.Name).Required().AtMost(100);
                RuleFor(request => request.Feed.CustomerId).AtMost(100);
            }
        );
    }
}
