using Calibration.Acquisition.Entries;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Acquisition.Verifications;

internal sealed class ImportRecordValidator : AbstractValidator<ImportRecordRequest>
{
    public ImportRecordValidator() => RuleFor(request => request.Reason).AtMost(RequestLimits.ReasonLength);
}

internal static class ImportRecordDecision
{
    public static IReadOnlyList<object> Decide(ImportRecordRequest request, SentRecord sent, VerificationState state)
    {
        state.RequireOpen();
        if (request.HasExpectedVersion && request.ExpectedVersion != state.Last.Version)
        {
            throw Refuse.Aborted("expectedVersion", "record_changed");
        }

        FixedHeading.RequireAgreement(state.Opening.Heading, sent.Record);
        var whole = sent.Record.Clone();
        FixedHeading.Replace(whole, state.Opening.Heading);
        sent.Use(_ => RecordChecks.RequireSoundValues(whole));

        var kept = FileKept.IfNew(request.File, state.Files);
        var reconciler = new EntryReconciler(state.Entries, state.Last.Version + kept.Length, request.Reason, _ =>
            null
        );
        return [.. kept, .. reconciler.MakeEqual(SentEntry.Split(whole))];
    }
}

internal sealed partial class VerificationApi
{
    public override Task<Receipt> ImportRecord(ImportRecordRequest request, ServerCallContext context) =>
        journal.WriteAsync(
            context,
            request,
            prepare: async () =>
            {
                var state = await ReadAsync(request.VerificationId, context);
                return new SentRecord(request.Record, request.File, definition: state.Opening.Heading.Definition);
            },
            decide: async (work, sent) =>
            {
                var stream = await LoadAsync(work, request.VerificationId);
                Keep(request.File, work);
                var events = ImportRecordDecision.Decide(request, sent, stream.State!);
                return new Receipt(Append(stream, events)) { Warnings = { sent.Notices } };
            }
        );
}
