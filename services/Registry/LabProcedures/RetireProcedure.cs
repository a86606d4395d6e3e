using Calibration.Contracts.Api;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.LabProcedures;

internal sealed class RetireProcedureValidator : AbstractValidator<RetireProcedureRequest>
{
    public RetireProcedureValidator()
    {
        RuleFor(request => request.Procedure).Required();
        RuleFor(request => request.From).Date();
        RuleFor(request => request.Reason).Reason();
    }
}

internal static class RetireProcedureDecision
{
    public static IReadOnlyList<object> Decide(RetireProcedureRequest request, ProcedureState state, DateOnly today)
    {
        if (state.Revisions.Count == 0)
        {
            throw Refuse.Precondition("procedure", "procedure_unapproved", state.Procedure);
        }

        var from = CivilDates.Parse(request.From) ?? today;
        if (from < today)
        {
            throw Refuse.Invalid("from", "procedure_backdated", today);
        }

        var isOverByThen = state.StatusOn(from) == LabProcedure.Types.Status.Retired;
        return isOverByThen ? [] : [new ProcedureRetired(from, request.Reason)];
    }
}

internal sealed partial class ProceduresApi
{
    public override Task<LabProcedure> RetireProcedure(RetireProcedureRequest request, ServerCallContext context) =>
        ChangeOwnAsync(context, request, request.Procedure, state =>
            RetireProcedureDecision.Decide(request, state, Today(context))
        );
}
