using Calibration.Registry.Entries;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.Instruments;

internal sealed class SetInstrumentStatusValidator : AbstractValidator<SetInstrumentStatusRequest>
{
    public SetInstrumentStatusValidator()
    {
        RuleFor(request => request.Status).Required();
        RuleFor(request => request.Reason).Reason();
    }
}

internal static class SetInstrumentStatusDecision
{
    public static IReadOnlyList<object> Decide(SetInstrumentStatusRequest request, InstrumentState instrument) =>
        instrument.Status == request.Status ? [] : [new InstrumentStatusSet(request.Status, request.Reason)];
}

internal sealed partial class InstrumentsApi
{
    public override Task<Instrument> SetInstrumentStatus(
        SetInstrumentStatusRequest request,
        ServerCallContext context
    ) => journal.WriteAsync(context, request, async work =>
        {
            var instrument = await work.RequireAsync<InstrumentState>(request.InstrumentId, "instrumentId");
            return await work.SaveAsync(instrument, SetInstrumentStatusDecision.Decide(request, instrument.State!));
        });
}
