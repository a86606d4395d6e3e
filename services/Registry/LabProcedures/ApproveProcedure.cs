using Calibration.Contracts.Api;
using Calibration.Contracts.Definitions;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.LabProcedures;

internal sealed class ApproveProcedureValidator : AbstractValidator<ApproveProcedureRequest>
{
    public ApproveProcedureValidator()
    {
        RuleFor(request => request.Procedure).Required();
        RuleFor(request => request.Sha256).Required();
        RuleFor(request => request.EffectiveFrom).Date();
    }
}

internal static class ApproveProcedureDecision
{
    public static ProcedureApproved Decide(
        ApproveProcedureRequest request,
        ProcedureState state,
        Caller approver,
        DateOnly today
    )
    {
        if (state.Draft is not { } draft)
        {
            throw Refuse.Precondition("procedure", "no_procedure_draft", state.Procedure);
        }

        if (!draft.Saved.Sha256.Equals(request.Sha256, StringComparison.OrdinalIgnoreCase))
        {
            throw Refuse.Aborted("sha256", "draft_changed");
        }

        if (draft.Authors.Any(author => author.Id == approver.PersonId))
        {
            throw Refuse.Denied("approver_is_author", approver.Name);
        }

        // A lab may have worked by its first revision on paper, and now bring in those records.
        var from = CivilDates.Parse(request.EffectiveFrom) ?? today;
        if (from < today && state.Revisions.Count > 0)
        {
            throw Refuse.Invalid("effectiveFrom", "procedure_backdated", today);
        }

        return new(state.Revisions.Count + 1, draft.Saved.Sha256, from);
    }
}

internal sealed partial class ProceduresApi
{
    public override Task<LabProcedure> ApproveProcedure(ApproveProcedureRequest request, ServerCallContext context)
    {
        return journal.WriteAsync(context, request, prepare: RunExamplesAndAskPasswordAsync, decide: async work =>
        {
            var state = Own(await LockProceduresAsync(work), request.Procedure, work.Lab);
            return await AppendAsync(work, state, [Decide(state)], Today(context));
        });

        ProcedureApproved Decide(ProcedureState state) =>
            ApproveProcedureDecision.Decide(request, state, context.Caller(), Today(context));

        // The hash ties the text whose examples are run here to the one that is approved.
        async Task RunExamplesAndAskPasswordAsync()
        {
            var state = Own(await journal.DefinedProceduresAsync(context.LabId()), request.Procedure, context.LabId());
            Decide(state);
            var draft = await journal.PinAsync(state, state.Draft!);
            if (DefinitionFile.Check(draft.Text).Mistakes is [_, ..] failures)
            {
                throw failures.ToRefusal(StatusCode.FailedPrecondition, "EXAMPLES_FAIL", "");
            }

            await standings.ConfirmCredentialAsync(context.Caller(), request.Credential);
        }
    }
}
