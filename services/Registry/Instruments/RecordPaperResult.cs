using Calibration.Contracts.Terms;
using Calibration.Registry.Entries;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.Instruments;

internal sealed class PaperResultValidator : AbstractValidator<InstrumentResult>
{
    public PaperResultValidator()
    {
        RuleFor(result => result.Number).AtMost(100);
        RuleFor(result => result.Date)
            .Day()
            .NotEmpty()
            .Because(Texts.Get("fault.result_date"))
            .When(result => result.ValidUntil.Length == 0, ApplyConditionTo.CurrentValidator);
        RuleFor(result => result.ValidUntil).NotBefore(result => result.Date);
        RuleFor(result => result.Verdict)
            .Must(verdict => verdict != Verdict.Invalid)
            .Because(Texts.Get("fault.result_verdict"));
        RuleFor(result => result.Values)
            .Must(values => values.All(value => IsResult(value.Key, value.Value)))
            .Because(Texts.Get("fault.result_value"));
        RuleFor(result => result.VerificationId).Empty().Because(Texts.Get("fault.set_by_server"));
        RuleFor(result => result.Withdrawn).Empty().Because(Texts.Get("fault.set_by_server"));
    }

    // A misspelt name would silently leave the next verification without its previous result.
    private static bool IsResult(string name, double value) =>
        Glossary.Value(name).Chinese != name && (value > 0 || !name.EndsWith("Cm2", StringComparison.Ordinal));
}

internal sealed class RecordPaperResultValidator : AbstractValidator<RecordPaperResultRequest>
{
    public RecordPaperResultValidator() =>
        RuleFor(request => request.Result).Required().SetValidator(new PaperResultValidator());
}

internal static class RecordPaperResultDecision
{
    public static ResultRecorded Decide(
        RecordPaperResultRequest request,
        InstrumentState instrument,
        KnownProcedures procedures,
        DateOnly today,
        string resultId
    )
    {
        InstrumentValidator.RefuseIfAny(procedures.Faults(request.Result.Procedure, "result.procedure"));
        Register.RefuseFuture(request.Result.Date, "result.date", today);
        if (instrument.Twin(request.Result) is { } twin)
        {
            throw Refuse.Exists("result.number", "result_exists", twin.Number.Or(twin.Date).Or(twin.ValidUntil));
        }

        return InstrumentBook.FromPaper(request.Result, resultId);
    }
}

internal sealed partial class InstrumentsApi
{
    public override Task<Instrument> RecordPaperResult(RecordPaperResultRequest request, ServerCallContext context) =>
        journal.WriteAsync(
            context,
            request,
            () => ProceduresAsync(context),
            async (work, procedures) =>
            {
                var instrument = await work.RequireAsync<InstrumentState>(request.InstrumentId, "instrumentId");
                var recorded = RecordPaperResultDecision.Decide(
                    request,
                    instrument.State!,
                    procedures,
                    context.Today(journal),
                    UnitOfWork.NewId("res")
                );
                return await work.SaveAsync(instrument, recorded);
            }
        );
}
