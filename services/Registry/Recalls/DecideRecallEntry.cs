using FluentValidation;

namespace Calibration.Registry.Recalls;

/// <summary>Says what is done about one recalled document.</summary>
internal static class DecideRecallEntry
{
    public static IEnumerable<object> Decide(DecideRecallEntryRequest request, RecallEntry entry)
    {
        if (request.Decision == RecallEntry.Types.Decision.Withdrawn && !entry.Document.Withdrawn)
        {
            throw Refuse.Precondition("decision", "document_not_withdrawn", entry.Document.Number);
        }

        var isRepeat = entry.Decision == request.Decision && entry.Reason == request.Reason;
        return isRepeat ? [] : [new RecallEntryDecided(request.Decision, request.Reason)];
    }
}

internal sealed class DecideRecallEntryValidator : AbstractValidator<DecideRecallEntryRequest>
{
    public DecideRecallEntryValidator()
    {
        RuleFor(request => request.Decision).Required();
        RuleFor(request => request.Reason).Reason();
    }
}
