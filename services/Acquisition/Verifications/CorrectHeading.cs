using Calibration.Acquisition.Entries;
using Calibration.Contracts.Evaluating;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Acquisition.Verifications;

internal sealed class CorrectHeadingValidator : AbstractValidator<CorrectHeadingRequest>
{
    public CorrectHeadingValidator() => RuleFor(request => request.Reason).Reason();
}

internal static class CorrectHeadingDecision
{
    /// <summary>What the register supplied is asked for again, but for what it gives only at the opening.</summary>
    public static PrepareRecordRequest Question(CorrectHeadingRequest request, VerificationState state)
    {
        state.RequireOpen();
        var old = state.Opening.Heading;
        var heading = new Record
        {
            Procedure = old.Procedure,
            Kind = request.Kind == Record.Types.Kind.Unspecified ? old.Kind : request.Kind,
            Standard = BySerial(request.StandardSerial, old.Standard),
            Meter = BySerial(request.MeterSerial, old.Meter),
            Auxiliaries =
            {
                request.Auxiliaries.Count > 0 || request.ClearAuxiliaries ? request.Auxiliaries : Named(state.Opening),
            },
            Definition = old.Definition,
        };
        return new()
        {
            Record = state.Entries.Compose(heading, wanted: entry =>
                !entry.FromRegister || IsOfOpening(entry, Procedures.Of(old))
            ),
            InstrumentId = state.Opening.InstrumentId,
            VerificationId = state.Last.StreamId,
            OrderItemId = state.Opening.OrderItemId ?? "",
        };
    }

    /// <param name="askedAt">The version of which the register was asked.</param>
    public static IReadOnlyList<object> Decide(
        CorrectHeadingRequest request,
        VerificationState state,
        long askedAt,
        PreparedRecord answer
    )
    {
        // The answer holds the whole record, so it would strike out a reading that came meanwhile.
        if (state.Last.Version != askedAt)
        {
            throw Refuse.Aborted("verificationId", "record_changed");
        }

        var old = state.Opening;
        var heading = FixedHeading.Of(answer.Record);
        heading.Definition = old.Heading.Definition;
        RecordChecks.RequireSoundValues(heading);
        var isSame =
            heading.IsSameAs(old.Heading)
            && answer.CustomerId == old.CustomerId
            && answer.Standards.SequenceEqual(old.Standards);
        HeadingCorrected[] corrected = isSame
            ? []
            : [new(old.Heading, heading, answer.CustomerId, answer.Standards, request.Reason)];
        var reconciler = new EntryReconciler(state.Entries, askedAt + corrected.Length, request.Reason, _ =>
            RecordedEntry.RegisterSources
        );
        return [.. corrected, .. reconciler.MakeEqual(SentEntry.Split(answer.Record))];
    }

    // The day of the work and the default settings stay. The previous result, and whether it is mandatory, may change.
    private static bool IsOfOpening(RecordedEntry entry, ProcedureInfo procedure) =>
        PathParser.Subject(Record.Descriptor, entry.Subject).Steps switch
        {
            [var body, var setting, ..] when body.Field == procedure.Body => setting.Field != procedure.PreviousField
                && setting.Field != procedure.MandatoryField,
            _ => entry.Subject is "date" or "intervalMonths" or "decisionRule",
        };

    // The auxiliary standards that the verifier named: a registered one by its serial, and any other as it was given.
    private static IEnumerable<Device> Named(VerificationOpened opening) =>
        from auxiliary in opening.Heading.Auxiliaries.Index()
        let use = opening.Standards.FirstOrDefault(use => use.Field == $"auxiliaries[{auxiliary.Index}]")
        where use is not { Implied: true }
        select use is null ? auxiliary.Item : new Device { Serial = use.Serial };

    private static Device? BySerial(string named, Device? present)
    {
        var serial = named.Length > 0 ? named : present?.Serial;
        return serial is null ? null : new() { Serial = serial };
    }
}

internal sealed partial class VerificationApi
{
    public override Task<Receipt> CorrectHeading(CorrectHeadingRequest request, ServerCallContext context) =>
        journal.WriteAsync(
            context,
            request,
            prepare: async () =>
            {
                var state = await ReadAsync(request.VerificationId, context);
                var question = CorrectHeadingDecision.Question(request, state);
                return (state.Last.Version, Answer: await AskRegisterAsync(peers, context.Caller().Lab, question));
            },
            decide: async (work, asked) =>
            {
                var stream = await LoadAsync(work, request.VerificationId);
                return Append(
                    stream,
                    CorrectHeadingDecision.Decide(request, stream.State!, asked.Version, asked.Answer)
                );
            }
        );
}
