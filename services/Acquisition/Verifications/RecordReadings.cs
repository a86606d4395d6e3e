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
        var stream = await LoadOpenAsync(work, request.VerificationId);
        var before = stream.State!;
        Heading.RequireAgreement(before.Opening.Heading, request.Readings);
        var pieces = Piece.Split(request.Readings) is { Count: > 0 } found
            ? found
            : throw Refuse.Invalid("readings", "nothing_to_record");

        var entering = new Entering(before.Sheet, stream.Version, request.Reason, piece =>
            request.Sources.Count > 0 && !piece.IsHolder ? request.Sources : null
        );
        stream.Append(
            request.HasReplaces
                ? entering.Replace(Standing(before, request.Replaces, "replaces"), pieces)
                : entering.Add(pieces)
        );
        RequireSoundEntries(before, stream.State!, entering.Made, request.Partial);
        return ReceiptOf(
            stream,
            entering.Made.Where(made => !made.Piece.IsHolder || pieces.Count == 1).Select(made => made.Id)
        );
    }

    private static Line Standing(VerificationState state, long id, string field) =>
        state.Sheet.Lines.GetValueOrDefault(id) switch
        {
            { Superseded: "" } line => line,
            _ when id > 1 && id <= state.Last.Version => throw Refuse.Aborted(field, "entry_changed", id),
            _ => throw Refuse.NotFound(field, "entry_not_found", id),
        };

    // New entries are tried against the settings alone, which costs the same however many readings there are. Only what
    // that finds is tried in the whole record, which has the last word.
    private static void RequireSoundEntries(
        VerificationState before,
        VerificationState after,
        List<(long Id, Piece Piece)> made,
        bool partial
    )
    {
        var probe = before.Frame.Value.Clone();
        var paths = made.ToDictionary(entry => entry.Id, entry => Leaf.Add(probe, entry.Piece.Value));
        if (FaultsIn(probe).Count > 0)
        {
            paths.Clear();
            if (FaultsIn(after.Sheet.Compose(after.Opening.Heading, paths)) is { Count: > 0 } faults)
            {
                throw new RecordException(faults);
            }
        }

        List<RecordFault> FaultsIn(Record record) =>
            [
                .. from fault in Evaluator.Faults(record)
                from entry in made
                let path = paths.GetValueOrDefault(entry.Id)
                where
                    path is not null
                    && (
                        fault.Field == path
                        || (!entry.Piece.IsHolder && fault.Field.StartsWith(path + ".", StringComparison.Ordinal))
                    )
                where !fault.Missing || !(partial || entry.Piece.IsHolder)
                select fault with
                {
                    Field = entry.Piece.Path + fault.Field[path.Length..],
                },
            ];
    }
}
