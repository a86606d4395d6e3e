using Calibration.Acquisition.Entries;
using Calibration.Contracts.Evaluating;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Acquisition.Verifications;

internal sealed class RecordReadingsValidator : AbstractValidator<RecordReadingsRequest>
{
    public RecordReadingsValidator()
    {
        RuleFor(request => request.Readings).Required();
        RuleFor(request => request.Reason).AtMost(RequestLimits.ReasonLength);
        RuleFor(request => request.Sources.Count)
            .LessThanOrEqualTo(20)
            .Because(Texts.Get("fault.sources", 20))
            .OverridePropertyName("sources");
    }
}

internal static class RecordReadingsDecision
{
    /// <returns>The events, and the entries that the sender is told of.</returns>
    public static (IReadOnlyList<object> Events, IEnumerable<long> EntryIds) Decide(
        RecordReadingsRequest request,
        VerificationState state
    )
    {
        state.RequireOpen();
        FixedHeading.RequireAgreement(state.Opening.Heading, request.Readings);
        var sent = SentEntry.Split(request.Readings);
        if (sent.Count == 0)
        {
            throw Refuse.Invalid("readings", "nothing_to_record");
        }

        var reconciler = new EntryReconciler(state.Entries, state.Last.Version, request.Reason, entry =>
            request.Sources.Count > 0 && !entry.IsHolder ? request.Sources : null
        );
        var events = request.HasReplaces
            ? reconciler.Replace(state.Standing(request.Replaces, "replaces"), sent)
            : reconciler.Add(sent);
        RequireSoundEntries(state, events, reconciler.Made, request.Partial);
        return (events, reconciler.Made.Where(made => !made.Sent.IsHolder || sent.Count == 1).Select(made => made.Id));
    }

    // New entries are tried against the settings alone, which costs the same however many readings there are. Only what
    // that finds is tried in the whole record, which has the last word.
    private static void RequireSoundEntries(
        VerificationState state,
        IReadOnlyList<object> events,
        List<(long Id, SentEntry Sent)> made,
        bool partial
    )
    {
        var probe = state.Frame.Value.Clone();
        var paths = made.ToDictionary(entry => entry.Id, entry => EntryLeaf.Add(probe, entry.Sent.Value));
        if (FaultsIn(probe).Any())
        {
            paths.Clear();
            var envelopes = events.Select(
                (data, index) => state.Last with { Data = data, Version = state.Last.Version + index + 1 }
            );
            var after = envelopes.Aggregate(state.Entries, (entries, envelope) => entries.After(envelope));
            RecordChecks.RequireNone(FaultsIn(after.Compose(state.Opening.Heading, paths)));
        }

        // Each is named by its path in what was sent.
        IEnumerable<RecordFault> FaultsIn(Record record) =>
            from fault in Evaluator.Faults(record)
            from entry in made
            let path = paths.GetValueOrDefault(entry.Id)
            where path is not null && IsAbout(fault, entry.Sent, path)
            where !fault.Missing || !(partial || entry.Sent.IsHolder)
            select fault with
            {
                Field = entry.Sent.Path + fault.Field[path.Length..],
            };
    }

    private static bool IsAbout(RecordFault fault, SentEntry entry, string path) =>
        fault.Field == path || (!entry.IsHolder && fault.Field.StartsWith(path + ".", StringComparison.Ordinal));
}

internal sealed partial class VerificationApi
{
    private readonly SharedCommits<RecordReadingsRequest, Receipt> readings = new(
        journal,
        request => request.VerificationId,
        RecordAsync
    );

    public override Task<Receipt> RecordReadings(RecordReadingsRequest request, ServerCallContext context) =>
        readings.WriteAsync(context.Caller(), request);

    private static async Task<Receipt> RecordAsync(RecordReadingsRequest request, UnitOfWork work)
    {
        var stream = await LoadAsync(work, request.VerificationId);
        var (events, entryIds) = RecordReadingsDecision.Decide(request, stream.State!);
        return Append(stream, events, entryIds);
    }
}
