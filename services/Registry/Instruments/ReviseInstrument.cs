using Calibration.Registry.Entries;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.Instruments;

internal sealed class ReviseInstrumentValidator : AbstractValidator<ReviseInstrumentRequest>
{
    public ReviseInstrumentValidator() => RuleFor(request => request.Details).Required();
}

internal static class ReviseInstrumentDecision
{
    /// <param name="alike">The instruments that have its new serial.</param>
    public static IReadOnlyList<object> Decide(
        ReviseInstrumentRequest request,
        InstrumentState instrument,
        IEnumerable<InstrumentState> alike,
        KnownProcedures procedures
    )
    {
        InstrumentValidator.Check(request.Details, procedures);
        Register.RequireVersion(instrument.Revision, request.HasExpectedVersion ? request.ExpectedVersion : null);
        InstrumentBook.RefuseDuplicate(request.Details, alike.Where(other => other.Id != instrument.Id));
        return InstrumentBook.Describe(
            instrument,
            new(request.Details) { Device = request.Details.Device.Nameplate() },
            request.Reason
        );
    }
}

internal sealed partial class InstrumentsApi
{
    public override Task<Instrument> ReviseInstrument(ReviseInstrumentRequest request, ServerCallContext context) =>
        journal.WriteAsync(
            context,
            request,
            () => ProceduresAsync(context),
            async (work, procedures) =>
            {
                var alike = await LockAndFindAlikeAsync(work, request.Details);
                var instrument = await work.RequireAsync<InstrumentState>(request.InstrumentId, "instrumentId");
                return await work.SaveAsync(
                    instrument,
                    ReviseInstrumentDecision.Decide(request, instrument.State!, alike, procedures)
                );
            }
        );
}
