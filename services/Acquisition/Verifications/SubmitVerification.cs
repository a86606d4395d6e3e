using Calibration.Contracts.Evaluating;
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
        journal.WriteAsync(
            context,
            request,
            prepare: async () =>
            {
                var (caller, state) = (context.Caller(), await ReadAsync(request.VerificationId, context));
                SubmitVerificationDecision.Decide(request, state, caller, journal.Now);
                await standings.ConfirmCredentialAsync(caller, request.Credential);
                await peers.AskAsync(ServiceNames.Registry, caller.Lab, registry =>
                    new PreparationService.PreparationServiceClient(registry).ConfirmStandardsAsync(
                        new()
                        {
                            Record = state.Compose(),
                            Standards = { state.Opening.Standards },
                            InstrumentId = state.Opening.InstrumentId,
                        }
                    )
                );
            },
            decide: async work =>
            {
                var stream = await LoadAsync(work, request.VerificationId);
                var submitted = SubmitVerificationDecision.Decide(request, stream.State!, context.Caller(), work.Now);
                var receipt = Append(stream, [submitted]);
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
