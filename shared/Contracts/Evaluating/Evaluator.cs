using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.V1;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Evaluating;

/// <summary>Judges records by their procedures. It is pure: the same record always gives the same result, and is never changed.</summary>
public static class Evaluator
{
    /// <summary>The version of the calculation. It changes whenever a record could give another result.</summary>
    public static string CalculationVersion => "2";

    /// <summary>The result of a finished record.</summary>
    /// <exception cref="RecordException">The record is not usable: with every fault, each by its JSON path.</exception>
    public static Evaluation Evaluate(Record record)
    {
        var (procedure, sheet, faults) = Assess(record);
        if (sheet is null || faults.Count > 0)
        {
            throw new RecordException(faults);
        }

        return EvaluationMessages.Of(sheet, procedure!);
    }

    /// <summary>
    /// Why a record is not usable; empty if it is. An unfinished record has only faults that are
    /// <see cref="RecordFault.Missing"/>.
    /// </summary>
    public static IReadOnlyList<RecordFault> Faults(Record record) => Assess(record).Faults;

    /// <summary>
    /// Judges every item and point of an unfinished record that can be judged already, and lists the rest in <see cref="Evaluation.Missing"/>.
    /// While what is missing would make the record unusable or invalid, there is no verdict and no date. Otherwise they are those of <see cref="Evaluate"/>.
    /// </summary>
    /// <exception cref="RecordException">A value is bad. What is absent is never a reason.</exception>
    public static Evaluation Preview(Record record)
    {
        var (procedure, sheet, faults) = Assess(record);
        if (faults.Any(fault => !fault.Missing))
        {
            throw new RecordException([.. faults.Where(fault => !fault.Missing)]);
        }

        return EvaluationMessages.Preview(sheet, procedure, faults);
    }

    private static (ProcedureInfo? Procedure, Assessment? Sheet, IReadOnlyList<RecordFault> Faults) Assess(
        Record record
    )
    {
        var root = new RecordPart<Record>(record);
        var procedure = Screening.Screen(root);
        try
        {
            var sheet = procedure?.Assess(root);
            if (sheet is not null)
            {
                HeadingRules.Apply(sheet, record, procedure!);
            }

            return (procedure, sheet, root.Faults);
        }
        catch (ArithmeticException)
        {
            // Each value is within its bounds, and together they still describe nothing that can stand on a bench.
            new FaultSite(procedure!.Body.JsonName, root.Log).Refuse("impossible");
            return (procedure, null, root.Faults);
        }
    }
}
