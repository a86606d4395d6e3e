using Calibration.Contracts.Evaluating;
using Calibration.ServiceDefaults.Signing;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Acquisition.Verifications;

internal sealed class SubmitVerificationValidator : AbstractValidator<SubmitVerificationRequest>
{
    public SubmitVerificationValidator()
    {
        RuleFor(request => request.HeadHash).Required();
        RuleFor(request => request.Credential).Required();
    }
}

internal static class SubmitVerificationDecision
{
    public static RecordSubmitted Decide(
        SubmitVerificationRequest request,
        VerificationState state,
        Caller verifier,
        DateTimeOffset now
    )
    {
        state.RequireOpen();
        if (request.HeadHash != state.Last.Hash)
        {
            throw Refuse.Aborted("headHash", "record_changed");
        }

        var record = state.Compose();
        verifier.RequireAuthorisation(record.Procedure, now);
        RecordChecks.RequirePastDate(record, verifier.Lab, now);
        RecordChecks.RequireNone(Evaluator.Faults(record));
        return new(request.HeadHash);
    }
}

internal sealed partial class VerificationApi
{
    public override Task<Receipt> SubmitVerification(SubmitVerificationRequest request, ServerCallContext context) =>
        SubmitAsync(request, context, new(context, request.Credential, standings, peers));

    /// <summary>What the register must bear out before a record is submitted.</summary>
    internal static ConfirmStandardsRequest CitedBy(VerificationState state) =>
        new()
        {
            Record = state.Compose(),
            Standards = { state.Opening.Standards },
            InstrumentId = state.Opening.InstrumentId,
        };

    internal Task<Receipt> SubmitAsync(
        SubmitVerificationRequest request,
        ServerCallContext context,
        SigningCall signing
    ) =>
        journal.WriteAsync(
            context,
            request,
            prepare: async () =>
            {
                var state = await ReadAsync(request.VerificationId, context);
                SubmitVerificationDecision.Decide(request, state, context.Caller(), journal.Now);
                await signing.ConfirmCredentialAsync();
                await signing.ConfirmStandardsAsync(CitedBy(state));
            },
            decide: async work =>
            {
                var stream = await LoadAsync(work, request.VerificationId);
                var submitted = SubmitVerificationDecision.Decide(request, stream.State!, context.Caller(), work.Now);
                var receipt = Append(stream, [submitted]);
                work.PublishProgress(stream);
                work.Publish(
                    new VerificationSubmitted
                    {
                        Origin = stream.Origin(),
                        Record = stream.State!.Compose(),
                        HeadHash = stream.Hash,
                    }
                );
                return receipt;
            }
        );
}
