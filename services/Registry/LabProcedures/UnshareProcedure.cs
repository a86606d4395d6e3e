using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.LabProcedures;

internal sealed class UnshareProcedureValidator : AbstractValidator<UnshareProcedureRequest>
{
    public UnshareProcedureValidator()
    {
        RuleFor(request => request.Procedure).Required();
        RuleFor(request => request.Reason).Reason();
    }
}

internal static class UnshareProcedureDecision
{
    public static IReadOnlyList<object> Decide(UnshareProcedureRequest request, ProcedureState state, string callersLab)
    {
        var loser = request.LabId.Length > 0 ? request.LabId : callersLab;
        if (callersLab != state.LabId && callersLab != loser)
        {
            throw Refuse.Denied("procedure_of_another_lab", state.Procedure);
        }

        if (loser == state.LabId)
        {
            throw Refuse.Invalid("labId", "procedure_shared_with_owner");
        }

        return state.SharedWith.Contains(loser) ? [new ProcedureUnshared(loser, request.Reason)] : [];
    }
}

internal sealed partial class ProceduresApi
{
    public override Task<LabProcedure> UnshareProcedure(UnshareProcedureRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            var state = Defined(await LockProceduresAsync(work), request.Procedure);
            var events = UnshareProcedureDecision.Decide(request, state, work.Lab);
            return await AppendAsync(work, state, events, Today(context));
        });
}
