using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Terms;
using Calibration.Registry.Entries;
using Calibration.Registry.Preparation;
using FluentValidation;

namespace Calibration.Registry.Instruments;

internal static class ProcedureRules
{
    public static IRuleBuilderOptions<T, string> Procedure<T>(this IRuleBuilder<T, string> rule) =>
        rule.Must(id => id.Length == 0 || Procedures.Find(id) is not null)
            .Because(
                Texts.Get(
                    "fault.no_such_procedure",
                    string.Join(", ", Procedures.All.Select(procedure => procedure.Id))
                )
            );
}

internal sealed class InstrumentValidator : AbstractValidator<InstrumentDetails>
{
    public InstrumentValidator()
    {
        RuleFor(instrument => instrument.Device).Required().IsNameplate();
        RuleFor(instrument => instrument.Procedure).Procedure();
        RuleFor(instrument => instrument.AssetNumber).AtMost(100);
        RuleFor(instrument => instrument.Location).AtMost(200);
        RuleFor(instrument => instrument.IntervalMonths).Months().When(instrument => instrument.HasIntervalMonths);
        RuleFor(instrument => instrument.Settings)
            .Must(
                (instrument, settings) =>
                    settings is null || DefaultSettings.AreFor(settings, Procedures.Find(instrument.Procedure))
            )
            .Because(Texts.Get("fault.settings"));
    }
}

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
        RuleFor(result => result.Procedure).Procedure();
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

internal sealed class RegisterInstrumentValidator : AbstractValidator<RegisterInstrumentRequest>
{
    public RegisterInstrumentValidator() =>
        RuleFor(request => request.Details).Required().SetValidator(new InstrumentValidator());
}

internal sealed class ReviseInstrumentValidator : AbstractValidator<ReviseInstrumentRequest>
{
    public ReviseInstrumentValidator() =>
        RuleFor(request => request.Details).Required().SetValidator(new InstrumentValidator());
}

internal sealed class SetInstrumentStatusValidator : AbstractValidator<SetInstrumentStatusRequest>
{
    public SetInstrumentStatusValidator()
    {
        RuleFor(request => request.Status).Required();
        RuleFor(request => request.Reason).Reason();
    }
}

internal sealed class RecordPaperResultValidator : AbstractValidator<RecordPaperResultRequest>
{
    public RecordPaperResultValidator() =>
        RuleFor(request => request.Result).Required().SetValidator(new PaperResultValidator());
}

internal sealed class StrikePaperResultValidator : AbstractValidator<StrikePaperResultRequest>
{
    public StrikePaperResultValidator() => RuleFor(request => request.Reason).Reason();
}

internal sealed class PlanVerificationValidator : AbstractValidator<PlanVerificationRequest>
{
    public PlanVerificationValidator()
    {
        RuleFor(request => request.Date).Day();
        RuleFor(request => request.Procedure).Procedure();
    }
}
