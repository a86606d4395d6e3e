using Calibration.Contracts.Evaluating;

namespace Calibration.Calculation.Evaluations;

/// <summary>Evaluates each submitted record. A repeat gives the same fact under the same id.</summary>
internal sealed class EvaluateSubmission(ServiceIdentity service) : IFactHandler<VerificationSubmitted>
{
    public Task HandleAsync(VerificationSubmitted fact, UnitOfWork work)
    {
        work.Actor = service.Actor;
        var origin = work.Origin(fact.Origin.LabId, fact.Origin.StreamId, fact.Origin.StreamVersion);
        origin.Id = fact.Origin.Id + "/evaluated";
        work.Publish(new VerificationEvaluated { Origin = origin, Evaluation = Decide(fact.Record) });
        return Task.CompletedTask;
    }

    // Acquisition refuses an unusable record, but may be of another version. The record then goes back to its verifier.
    public static Evaluation Decide(Record record)
    {
        try
        {
            return Evaluator.Evaluate(record);
        }
        catch (RecordException unusable)
        {
            return new()
            {
                Verdict = Verdict.Invalid,
                Procedure = record.Procedure,
                CalculationVersion = Evaluator.CalculationVersion,
                Problems =
                {
                    unusable.Faults.Select(fault => new Finding
                    {
                        Id = "unusable",
                        Message = fault.ToString(),
                        MessageZh = fault.In(Metrology.Texts.Language.Chinese),
                    }),
                },
            };
        }
    }
}
