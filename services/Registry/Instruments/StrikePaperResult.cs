using Calibration.Registry.Entries;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.Instruments;

internal sealed class StrikePaperResultValidator : AbstractValidator<StrikePaperResultRequest>
{
    public StrikePaperResultValidator() => RuleFor(request => request.Reason).Reason();
}

internal static class StrikePaperResultDecision
{
    public static IReadOnlyList<object> Decide(StrikePaperResultRequest request, InstrumentState instrument) =>
        instrument.Results.FirstOrDefault(entry => entry.Result.Id == request.ResultId)?.Result switch
        {
            null => throw Register.NotFound("resultId", request.ResultId),
            { Paper: false } => throw Refuse.Precondition("resultId", "result_not_paper"),
            { Withdrawn: true } => [],
            _ => [new ResultWithdrawn(request.ResultId, request.Reason)],
        };
}

internal sealed partial class InstrumentsApi
{
    public override Task<Instrument> StrikePaperResult(StrikePaperResultRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            var instrument = await work.RequireAsync<InstrumentState>(request.InstrumentId, "instrumentId");
            return await work.SaveAsync(instrument, StrikePaperResultDecision.Decide(request, instrument.State!));
        });
}
