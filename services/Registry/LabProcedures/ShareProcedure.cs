using Calibration.Registry.Identity.Labs;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.LabProcedures;

internal sealed class ShareProcedureValidator : AbstractValidator<ShareProcedureRequest>
{
    public ShareProcedureValidator()
    {
        RuleFor(request => request.Procedure).Required();
        RuleFor(request => request.LabId).Required();
    }
}

internal static class ShareProcedureDecision
{
    /// <param name="theirs">The defined procedures that the other lab has now.</param>
    public static IReadOnlyList<object> Decide(
        ProcedureState state,
        Lab other,
        IEnumerable<ProcedureState> theirs,
        DateOnly today
    )
    {
        if (other.Id == state.LabId)
        {
            throw Refuse.Invalid("labId", "procedure_shared_with_owner");
        }

        if (state.Revisions.Count == 0)
        {
            throw Refuse.Precondition("procedure", "procedure_unapproved", state.Procedure);
        }

        if (state.SharedWith.Contains(other.Id))
        {
            return [];
        }

        if (theirs.Any(rival => rival.Procedure.LooksLike(state.Procedure) && !HasMadeWay(rival)))
        {
            throw Refuse.Exists("labId", "procedure_in_other_lab", other.Name, state.Procedure);
        }

        return [new ProcedureShared(other.Id)];

        bool HasMadeWay(ProcedureState rival) =>
            rival.LabId == other.Id
            && rival.Draft is null
            && rival.StatusOn(today) == LabProcedure.Types.Status.Retired;
    }
}

internal sealed partial class ProceduresApi
{
    public override Task<LabProcedure> ShareProcedure(ShareProcedureRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            var state = Own(await LockProceduresAsync(work), request.Procedure, work.Lab);
            var other = await journal.LabAsync(request.LabId);
            var theirs = await work.Session.DefinedProceduresAsync(other.Id);
            var today = Today(context);
            return await AppendAsync(work, state, ShareProcedureDecision.Decide(state, other, theirs, today), today);
        });
}
