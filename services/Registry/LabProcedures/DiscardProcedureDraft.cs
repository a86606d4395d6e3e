using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.LabProcedures;

internal sealed class DiscardProcedureDraftValidator : AbstractValidator<DiscardProcedureDraftRequest>
{
    public DiscardProcedureDraftValidator()
    {
        RuleFor(request => request.Procedure).Required();
        RuleFor(request => request.Reason).Reason();
    }
}

internal static class DiscardProcedureDraftDecision
{
    public static IReadOnlyList<object> Decide(DiscardProcedureDraftRequest request, ProcedureState state) =>
        state.Draft is null ? [] : [new ProcedureDraftDiscarded(request.Reason)];
}

internal sealed partial class ProceduresApi
{
    public override Task<LabProcedure> DiscardProcedureDraft(
        DiscardProcedureDraftRequest request,
        ServerCallContext context
    ) =>
        ChangeOwnAsync(context, request, request.Procedure, state =>
            DiscardProcedureDraftDecision.Decide(request, state)
        );
}
