using Calibration.Registry.Entries;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.Instruments;

internal sealed class RegisterInstrumentValidator : AbstractValidator<RegisterInstrumentRequest>
{
    public RegisterInstrumentValidator() => RuleFor(request => request.Details).Required();
}

internal static class RegisterInstrumentDecision
{
    /// <param name="alike">The instruments that have its serial.</param>
    public static InstrumentRegistered Decide(
        RegisterInstrumentRequest request,
        IEnumerable<InstrumentState> alike,
        KnownProcedures procedures
    )
    {
        InstrumentValidator.Check(request.Details, procedures);
        InstrumentBook.RefuseDuplicate(request.Details, alike);
        return new(new(request.Details) { Device = request.Details.Device.Nameplate() });
    }
}

internal sealed partial class InstrumentsApi
{
    public override Task<Instrument> RegisterInstrument(RegisterInstrumentRequest request, ServerCallContext context) =>
        journal.WriteAsync(
            context,
            request,
            () => ProceduresAsync(context),
            async (work, procedures) =>
            {
                var alike = await LockAndFindAlikeAsync(work, request.Details);
                return await work.SaveAsync(
                    work.NewInstrument(),
                    RegisterInstrumentDecision.Decide(request, alike, procedures)
                );
            }
        );
}
