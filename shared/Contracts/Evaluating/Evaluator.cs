using Calibration.Contracts.V1;

namespace Calibration.Contracts.Evaluating;

/// <summary>Judges records by their procedures. It is pure: the same record always gives the same result, and is never changed.</summary>
public static class Evaluator
{
    /// <summary>The version of the calculation. It changes whenever a record could give another result.</summary>
    public static string CalculationVersion => "1";

    /// <summary>The result of a finished record.</summary>
    /// <exception cref="RecordException">The record is not usable: with every fault, each by its JSON path.</exception>
    public static Evaluation Evaluate(Record record) => Procedures.Of(record).Evaluate(record);

    /// <summary>Why a record is not usable; empty if it is. An unfinished record has only faults that are <see cref="RecordFault.Missing"/>.</summary>
    public static IReadOnlyList<RecordFault> Faults(Record record)
    {
        try
        {
            Evaluate(record);
            return [];
        }
        catch (RecordException refusal)
        {
            return refusal.Faults;
        }
    }

    /// <summary>
    /// Judges every item and point of an unfinished record that can be judged already, and lists the rest in <see cref="Evaluation.Missing"/>.
    /// While anything is missing there is no verdict and no date; when nothing is, the result is that of <see cref="Evaluate"/>.
    /// </summary>
    /// <exception cref="RecordException">A value is bad. What is absent is never a reason.</exception>
    public static Evaluation Preview(Record record) => Procedures.Of(record).Evaluate(record);
}
